"""Coset enumeration in plain Python. See Holt, Eick and O'Brien, Handbook of Computational Group Theory, ch. 5."""

from collections import deque
from collections.abc import Iterator, Sequence
from math import lcm

from ..words.orderings import Rule
from .presentation import NO_INVERSE, Presentation
from .table import BASE

FIRST_LOOKAHEAD = 2000


class PlainTable:
    """A `Table`. An entry 0 is not yet defined."""

    def __init__(self, presentation: Presentation, subgroup: str, felsch: bool) -> None:
        self._inverse = presentation.inverse
        self._relators = [list(map(ord, relator.word)) for relator in presentation.relators]
        self._periods = [relator.period for relator in presentation.relators]
        self._equations = [(list(map(ord, u)), list(map(ord, v))) for u, v in presentation.equations]
        self._rows: dict[int, list[int]] = {}
        self._sources: dict[
            tuple[int, int], list[int]
        ] = {}  # by target and column, where there is no inverse
        self._parent = [0]
        self._dying: deque[int] = deque()
        self._deductions: list[tuple[int, int]] = []
        self._deducing = felsch
        self._work = 0
        self._full = False
        self._moves = self._enumerate(list(map(ord, subgroup)))
        self._spanned: list[int] = []
        self._tree = {BASE: (0, 0, 0)}  # an element's prefix, last letter and suffix
        self._reached = [BASE]
        self._rules: list[tuple[int, int, int]] = []
        self._new_coset()

    def run(self, work: int, room: int) -> bool:
        until = self._work + work
        while self._work < until:
            self._work += 1
            self._full = self.bytes() > room
            if self._full:
                break
            if self._dying:
                self._bury(self._dying.popleft())
            elif next(self._moves, True):
                return True
        return False

    def full(self) -> bool:
        return self._full

    def cosets(self) -> int:
        return len(self._rows)

    def bytes(self) -> int:
        """An estimate, from the sizes of CPython's objects."""
        rows = len(self._rows) * (160 + 8 * len(self._inverse))
        return rows + 40 * len(self._parent) + 250 * len(self._sources) + 64 * len(self._deductions)

    def rows(self) -> int:
        return len(self._parent)

    def trace(self, coset: int, word: str) -> int:
        for x in word:
            coset = self._rows[coset][ord(x)]
        return coset

    def order(self, word: str, start: int, stop: int) -> int:
        order = 1
        for coset in filter(self._rows.__contains__, range(start, stop)):
            length, image = 1, self.trace(coset, word)
            while image != coset:
                length, image = length + 1, self.trace(image, word)
            order = lcm(order, length)
        return order

    def span(self, columns: list[int], work: int) -> bool:
        """Breadth first. An edge off the tree is a rule if the edge from its suffix is on it (Froidure and Pin)."""
        while work > 0 and len(self._spanned) < len(self._reached):
            work -= 1 + len(columns)
            coset = self._reached[len(self._spanned)]
            self._spanned.append(coset)
            suffix = self._tree[coset][2]
            for letter, x in enumerate(columns):
                target = self._rows[coset][x]
                shorter = self._rows[suffix][x] if suffix else BASE
                if target not in self._tree:
                    self._tree[target] = (coset, letter, shorter)
                    self._reached.append(target)
                elif not suffix or self._tree[shorter][:2] == (suffix, letter):
                    self._rules.append((coset, letter, target))
        return len(self._spanned) == len(self._reached)

    def spell(self, coset: int) -> str:
        letters = []
        while coset != BASE:
            coset, letter, _ = self._tree[coset]
            letters.append(chr(letter))
        return "".join(reversed(letters))

    def rule_count(self) -> int:
        return len(self._rules)

    def rules(self) -> list[Rule]:
        return [
            (self.spell(coset) + chr(letter), self.spell(target)) for coset, letter, target in self._rules
        ]

    # The strategies yield after each move, and `run` settles the coincidences before the next.

    def _enumerate(self, subgroup: list[int]) -> Iterator[None]:
        self._scan(BASE, subgroup, True)
        yield
        if self._deducing:
            yield from self._felsch()
            self._deducing = False
        # After Felsch the table is full, and this pass checks every relation at every coset.
        yield from self._hlt()

    def _live(self, coset: int) -> Iterator[int]:
        while coset < len(self._parent):
            if coset in self._rows:
                yield coset
            coset += 1

    def _hlt(self) -> Iterator[None]:
        lookahead = max(FIRST_LOOKAHEAD, 2 * len(self._rows))
        for coset in self._live(BASE):
            yield from self._apply_relations(coset, True)
            if coset in self._rows:
                for x in range(len(self._inverse)):
                    self._follow(coset, [x], True)
            yield
            if len(self._rows) > lookahead:
                for later in self._live(coset):
                    yield from self._apply_relations(later, False)
                lookahead = max(lookahead, 2 * len(self._rows))

    def _apply_relations(self, coset: int, fill: bool) -> Iterator[None]:
        for relator in self._relators:
            if coset in self._rows:
                self._scan(coset, relator, fill)
                yield
        for u, v in self._equations:
            if coset in self._rows:
                self._equate(coset, u, v, fill)
                yield

    def _felsch(self) -> Iterator[None]:
        for coset in self._live(BASE):
            for x in range(len(self._inverse)):
                if coset in self._rows:
                    self._follow(coset, [x], True)
                yield
                while self._deductions:
                    yield from self._deduce(*self._deductions.pop())

    def _deduce(self, coset: int, x: int) -> Iterator[None]:
        """Apply each relation wherever it runs through this edge."""
        for relator, period in zip(self._relators, self._periods):
            for i in range(period):
                if relator[i] == x and coset in self._rows:
                    self._scan(coset, relator[i:] + relator[:i], False)
                    yield
        for u, v in self._equations:
            for prefix in (side[:i] for side in (u, v) for i, y in enumerate(side) if y == x):
                for start in self._origins(coset, prefix):
                    if start in self._rows:
                        self._equate(start, u, v, False)
                    yield
        yield

    def _origins(self, coset: int, word: Sequence[int]) -> list[int]:
        """The cosets from which the word leads to this one."""
        found = [coset] if coset in self._rows else []
        for x in reversed(word):
            if (back := self._inverse[x]) == NO_INVERSE:
                found = [source for target in found for source in self._sources.get((target, x), ())]
            else:
                found = [self._rows[target][back] for target in found]
            self._work += len(found)
            found = [source for source in found if source in self._rows]
        return found

    def _scan(self, coset: int, word: Sequence[int], fill: bool) -> None:
        """Make a word of units lead from the coset to itself, with new cosets if `fill`."""
        rows, inverse = self._rows, self._inverse
        front, back, i, j = coset, coset, 0, len(word)
        self._work += j
        while True:
            while i < j and rows[front][word[i]]:
                front, i = rows[front][word[i]], i + 1
            while i < j and rows[back][inverse[word[j - 1]]]:
                back, j = rows[back][inverse[word[j - 1]]], j - 1
            if i == j:
                self._merge(front, back)
            elif i + 1 == j:
                self._join(front, word[i], back)
            elif fill:
                self._join(front, word[i], self._new_coset())
                continue
            return

    def _equate(self, coset: int, u: Sequence[int], v: Sequence[int], fill: bool) -> None:
        left, right = self._follow(coset, u[:-1], fill), self._follow(coset, v[:-1], fill)
        if left and right:
            if target := self._follow(right, v[-1:], fill and not self._rows[left][u[-1]]):
                self._join(left, u[-1], target)
            elif target := self._rows[left][u[-1]]:
                self._join(right, v[-1], target)

    def _follow(self, coset: int, word: Sequence[int], fill: bool) -> int:
        self._work += len(word)
        for x in word:
            if not self._rows[coset][x]:
                if not fill:
                    return 0
                self._join(coset, x, self._new_coset())
            coset = self._rows[coset][x]
        return coset

    def _new_coset(self) -> int:
        coset = len(self._parent)
        self._parent.append(coset)
        self._rows[coset] = [0] * len(self._inverse)
        return coset

    def _join(self, source: int, x: int, target: int) -> None:
        """Record that x leads from source to target: a new edge, or a coincidence."""
        back = self._inverse[x]
        if known := self._rows[source][x]:
            self._merge(known, target)
        elif back != NO_INVERSE and (known := self._rows[target][back]):
            self._merge(known, source)
        else:
            self._rows[source][x] = target
            if back == NO_INVERSE:
                self._sources.setdefault((target, x), []).append(source)
            else:
                self._rows[target][back] = source
            if self._deducing:
                self._deductions += [(source, x)] if back == NO_INVERSE else [(source, x), (target, back)]

    def _find(self, coset: int) -> int:
        parent = self._parent
        while parent[coset] != coset:
            parent[coset] = parent[parent[coset]]
            coset = parent[coset]
        return coset

    def _merge(self, a: int, b: int) -> None:
        if a != b and (a := self._find(a)) != (b := self._find(b)):
            self._parent[max(a, b)] = min(a, b)
            self._dying.append(max(a, b))

    def _bury(self, dead: int) -> None:
        """Hand the edges of a merged coset to the one that stands for it."""
        self._work += len(self._inverse)
        for x, back in enumerate(self._inverse):
            if target := self._rows[dead][x]:
                if back != NO_INVERSE:
                    self._rows[target][back] = 0
                self._join(self._find(dead), x, self._find(target))
            for source in self._sources.pop((dead, x), ()):
                if self._parent[source] == source:
                    self._rows[source][x] = 0
                    self._join(source, x, self._find(dead))
        del self._rows[dead]
