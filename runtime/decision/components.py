"""Strongly connected components."""

from collections.abc import Sequence

from ..budget import Budget


def components(successors: Sequence[Sequence[int]], budget: Budget) -> list[int]:
    """Each vertex's strongly connected component, numbered so that no edge leads to a lower one (Kosaraju)."""
    predecessors: list[list[int]] = [[] for _ in successors]
    finished, seen = [], set()
    stack = [(-1, iter(range(len(successors))))]
    while stack:
        budget.check()
        vertex, rest = stack[-1]
        if (fresh := next((other for other in rest if other not in seen), None)) is None:
            finished.append(stack.pop()[0])
        else:
            seen.add(fresh)
            stack.append((fresh, iter(successors[fresh])))
            for other in successors[fresh]:
                predecessors[other].append(fresh)
    numbers, count = [-1] * len(successors), 0
    for root in reversed(finished[:-1]):
        if numbers[root] < 0:
            numbers[root], queue = count, [root]
            for vertex in queue:
                budget.check()
                for other in predecessors[vertex]:
                    if numbers[other] < 0:
                        numbers[other] = count
                        queue.append(other)
            count += 1
    return numbers
