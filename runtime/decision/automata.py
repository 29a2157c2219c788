"""Regular sets as nondeterministic automata. The label "" marks an empty move."""

from collections import Counter, deque
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Sequence
from itertools import islice, pairwise
from typing import TypeVar

from ..answer import INFINITE, Count
from ..budget import Budget, paced
from ..recursion import memoised

S = TypeVar("S", bound=Hashable)


class Automaton:
    """State 0 is the start and state 1 the only final one. Each operation makes a new automaton."""

    def __init__(self) -> None:
        self.edges: list[dict[str, list[int]]] = [{}, {}]

    def new_state(self) -> int:
        self.edges.append({})
        return len(self.edges) - 1

    def link(self, source: int, label: str, target: int) -> None:
        self.edges[source].setdefault(label, []).append(target)

    def spell(self, source: int, word: str, target: int) -> None:
        for letter in paced(word[:-1]):
            self.link(source, letter, source := self.new_state())
        self.link(source, word[-1:], target)

    def embed(self, source: int, part: "Automaton", target: int) -> None:
        offset = len(self.edges)
        self.edges += (
            {label: [q + offset for q in row] for label, row in out.items()} for out in paced(part.edges)
        )
        self.link(source, "", offset)
        self.link(offset + 1, "", target)

    def moves(self, state: int) -> Iterator[tuple[str, int]]:
        return ((label, target) for label, row in self.edges[state].items() for target in row)

    def closure(self, states: Iterable[int]) -> frozenset[int]:
        reached = list(seen := set(states))
        for state in reached:
            fresh = set(self.edges[state].get("", ())) - seen
            seen |= fresh
            reached += fresh
        return frozenset(seen)

    def after(self, states: Iterable[int], letter: str) -> frozenset[int]:
        return self.closure(target for state in states for target in self.edges[state].get(letter, ()))

    def ends(self, word: str, start: int, budget: Budget) -> Iterator[int]:
        """Each `end` such that `word[start:end]` is accepted."""
        states = self.closure([0])
        for end in range(start, len(word) + 1):
            budget.check()
            if 1 in states:
                yield end
            if end == len(word) or not (states := self.after(states, word[end])):
                return

    def accepts(self, word: str, budget: Budget) -> bool:
        return len(word) in self.ends(word, 0, budget)

    def trimmed(self) -> "Automaton":
        """Without the edges that lie on no accepting path."""
        reached, arrivals = [0], dict[int, list[int]]({0: []})
        for state in paced(reached):
            for _, target in self.moves(state):
                if target not in arrivals:
                    reached.append(target)
                arrivals.setdefault(target, []).append(state)
        numbers = {0: 0, 1: 1}
        live = [1] if 1 in arrivals else []
        seen = set(live)
        for state in paced(live):
            numbers.setdefault(state, len(numbers))
            live += (fresh := set(arrivals[state]) - seen)
            seen |= fresh
        result = Automaton()
        result.edges = [{} for _ in numbers]
        for state in paced(live):
            for label, target in self.moves(state):
                if target in seen:
                    result.link(numbers[state], label, numbers[target])
        return result

    def deterministic_moves(self, states: frozenset[int]) -> list[tuple[str, frozenset[int]]]:
        letters = sorted({label for state in states for label in self.edges[state] if label})
        return [(letter, self.after(states, letter)) for letter in letters]

    def words(self, budget: Budget, visits: int | None = None) -> Iterator[str]:
        """In shortlex order. Only the first `visits` words that lead to one set of states are continued."""
        seen = Counter[frozenset[int]]()
        live = self.trimmed()
        queue = deque([("", live.closure([0]))])
        while queue:
            budget.check()
            word, states = queue.popleft()
            seen[states] += 1
            if visits is not None and seen[states] > visits:
                continue
            if 1 in states:
                yield word
            queue += ((word + letter, further) for letter, further in live.deterministic_moves(states))

    def first(self, count: int, budget: Budget) -> list[str]:
        return list(islice(self.words(budget, count), count))

    def is_finite(self, budget: Budget) -> bool:
        """No word is as long as the states are many."""
        live = self.trimmed()
        states = live.closure([0])
        for _ in live.edges:
            budget.check()
            further = live.closure(q for state in states for label, q in live.moves(state) if label)
            if not further or further == states:
                return not further
            states = further
        return False

    def count(self, budget: Budget) -> Count:
        if not self.is_finite(budget):
            return INFINITE
        live = self.trimmed()

        def accepted(states: frozenset[int]) -> Generator[frozenset[int], int, int]:
            total = int(1 in states)
            for _, further in live.deterministic_moves(states):
                total += yield further
            return total

        return memoised(accepted, live.closure([0]), budget)


def finite_set(words: Iterable[str]) -> Automaton:
    """Words share their common beginnings, and equal remainders are merged."""
    trie: list[dict[str, int]] = [{}]
    for word in words:
        node = 0
        for letter in paced(word):
            if letter not in trie[node]:
                trie[node][letter] = len(trie)
                trie.append({})
            node = trie[node][letter]
        trie[node][""] = -1
    automaton = Automaton()
    states, by_exits = {-1: 1}, dict[frozenset[tuple[str, int]], int]({frozenset({("", 1)}): 1})
    for node in paced(reversed(range(len(trie)))):
        exits = [(label, states[child]) for label, child in trie[node].items()]
        if node == 0 or frozenset(exits) not in by_exits:
            by_exits[frozenset(exits)] = state = automaton.new_state() if node else 0
            for label, target in exits:
                automaton.link(state, label, target)
        states[node] = by_exits[frozenset(exits)]
    return automaton


def product(parts: Sequence[Automaton]) -> Automaton:
    automaton, state = Automaton(), 0
    for part in paced(parts):
        automaton.embed(state, part, state := automaton.new_state())
    automaton.link(state, "", 1)
    return automaton


def union(parts: Iterable[Automaton]) -> Automaton:
    automaton = Automaton()
    for part in parts:
        automaton.embed(0, part, 1)
    return automaton


def star(part: Automaton) -> Automaton:
    automaton = Automaton()
    hub = automaton.new_state()
    automaton.link(0, "", hub)
    automaton.embed(hub, part, hub)
    automaton.link(hub, "", 1)
    return automaton


def plus(part: Automaton) -> Automaton:
    automaton = Automaton()
    before, after = automaton.new_state(), automaton.new_state()
    automaton.link(0, "", before)
    automaton.embed(before, part, after)
    automaton.link(after, "", before)
    automaton.link(after, "", 1)
    return automaton


def search(
    start: S, moves: Callable[[S], Iterable[tuple[str, S]]], is_goal: Callable[[S], bool], budget: Budget
) -> list[tuple[str, S]] | None:
    """A path with the fewest moves to a goal: each move's label, and where it leads."""
    came_from: dict[S, tuple[str, S]] = {start: ("", start)}
    queue = [start]
    for state in queue:
        budget.check()
        if is_goal(state):
            path = []
            while state != start:
                label, before = came_from[state]
                path.append((label, state))
                state = before
            return path[::-1]
        for label, target in moves(state):
            if target not in came_from:
                came_from[target] = label, state
                queue.append(target)
    return None


def spelt(path: list[tuple[str, S]] | None) -> str | None:
    return None if path is None else "".join(label for label, _ in path)


def common_word(first: Automaton, second: Automaton, budget: Budget) -> str | None:
    def moves(pair: tuple[int, int]) -> Iterator[tuple[str, tuple[int, int]]]:
        p, q = pair
        for label, target in first.moves(p):
            yield from (
                (label, (target, other)) for other in (second.edges[q].get(label, ()) if label else [q])
            )
        yield from (("", (p, other)) for other in second.edges[q].get("", ()))

    return spelt(search((0, 0), moves, (1, 1).__eq__, budget))


def word_outside(first: Automaton, second: Automaton, budget: Budget) -> str | None:
    """A word of the first set that the second lacks. The second is determinised only as far as needed."""

    def moves(pair: tuple[int, frozenset[int]]) -> Iterator[tuple[str, tuple[int, frozenset[int]]]]:
        for label, row in first.edges[pair[0]].items():
            states = second.after(pair[1], label) if label else pair[1]
            yield from ((label, (target, states)) for target in row)

    return spelt(
        search((0, second.closure([0])), moves, lambda pair: pair[0] == 1 and 1 not in pair[1], budget)
    )


def restricted(automaton: Automaton, table: Sequence[Sequence[int]], budget: Budget) -> Automaton:
    """The words that a deterministic `table` can read; a negative entry stops it."""
    result = Automaton()
    numbers, queue = {(0, 0): 0}, [(0, 0)] * bool(table)
    for pair in queue:
        budget.check()
        if pair[0] == 1:
            result.link(numbers[pair], "", 1)
        for label, target in automaton.moves(pair[0]):
            further = target, table[pair[1]][ord(label)] if label else pair[1]
            if further[1] >= 0:
                if further not in numbers:
                    numbers[further] = result.new_state()
                    queue.append(further)
                result.link(numbers[pair], label, numbers[further])
    return result.trimmed()


def factors(word: str, parts: Sequence[Automaton], budget: Budget) -> list[str]:
    """A word of the parts' product, cut into a word of each."""

    def moves(place: tuple[int, int]) -> Iterator[tuple[str, tuple[int, int]]]:
        done, start = place
        ends = parts[done].ends(word, start, budget) if done < len(parts) else ()
        return (("", (done + 1, end)) for end in ends)

    path = search((0, 0), moves, (len(parts), len(word)).__eq__, budget)
    assert path is not None
    cuts = [0, *(end for _, (_, end) in path)]
    return [word[start:end] for start, end in pairwise(cuts)]
