"""Left sides as a tree of prefixes, for finding redexes in an automaton."""

from collections.abc import Iterator

from .steps import Rules


class Trie:
    """Nodes are numbers; the root is 0."""

    def __init__(self) -> None:
        self.children: list[dict[str, int]] = [{}]
        self.depth = [0]
        self.complete: list[list[int]] = [[]]  # the rules whose left side is this prefix
        self.begun: list[list[int]] = [[]]  # those of whose left side it is a proper prefix, and not empty

    def fill(self, rules: Rules) -> Iterator[None]:
        for index, (left, _) in rules.items():
            node = 0
            for letter in left:
                if node:
                    self.begun[node].append(index)
                if letter not in self.children[node]:
                    self.children[node][letter] = len(self.children)
                    self.children.append({})
                    self.depth.append(self.depth[node] + 1)
                    self.complete.append([])
                    self.begun.append([])
                node = self.children[node][letter]
            self.complete[node].append(index)
            yield
