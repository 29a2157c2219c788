"""An index of left sides, and reduction of words with it."""

from collections.abc import Callable, Generator, Iterable, Iterator
from typing import TypeAlias, TypeVar

from ..answer import Undecided
from ..budget import Budget
from .orderings import Rule

T = TypeVar("T")

# Work that pauses every fraction of a millisecond, so that its driver can stop and resume it.
Steps: TypeAlias = Generator[None, None, T]

MAX_LETTERS = 10**8
_PAUSE_EVERY = 1024


def finish(steps: Steps[T], budget: Budget) -> T:
    """Run `steps` to its result, checking the budget at each pause."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            result: T = end.value
            return result
        budget.check()


def too_long() -> Undecided:
    return Undecided(f"the word grew past {MAX_LETTERS:,} letters while it was reduced; try another ordering")


class State:
    """A prefix of a left side."""

    __slots__ = ("children", "depth", "failure", "match", "moves")

    def __init__(self, depth: int) -> None:
        self.depth = depth
        self.children: dict[str, State] = {}
        self.moves: dict[str, State] = {}  # the transitions that were asked for so far
        self.failure = self  # the longest proper suffix that is a state
        self.match: str | None = None  # the shortest left side that ends here


class Index:
    """The Aho-Corasick automaton of the left sides of some rules, none of them empty.

    A rule whose left side contains another is not used. `rules` holds those that are, and `redundant` the
    rest. Right sides may be replaced in `rules`.
    """

    def __init__(self) -> None:
        self.root = State(0)
        self.rules: dict[str, str] = {}
        self.redundant: list[Rule] = []

    @classmethod
    def of(cls, rules: Iterable[Rule], budget: Budget) -> "Index":
        return finish(cls.building(rules), budget)

    @classmethod
    def building(cls, rules: Iterable[Rule]) -> Steps["Index"]:
        index = cls()
        distinct: dict[str, str] = {}
        for left, right in rules:
            if distinct.setdefault(left, right) != right:
                index.redundant.append((left, right))
            yield from index._insert(left)
        minimal = yield from index._link()
        for left, right in distinct.items():
            if left in minimal:
                index.rules[left] = right
            else:
                index.redundant.append((left, right))
        return index

    def _insert(self, left: str) -> Steps[None]:
        state = self.root
        for depth, letter in enumerate(left, 1):
            if letter not in state.children:
                state.children[letter] = State(depth)
                if depth % 32 == 1:
                    yield
            state = state.children[letter]
        state.match = left

    def _link(self) -> Steps[set[str]]:
        """Set the failure links breadth first, cut the trie at each match, and return the left sides kept."""
        minimal = set()
        queue = [self.root]
        for visited, state in enumerate(queue):
            for letter, child in state.children.items():
                child.failure = state if state is self.root else self.step(state.failure, letter)
                if child.failure.match is not None:
                    child.match = child.failure.match
                elif child.match is not None:
                    minimal.add(child.match)
                if child.match is None:
                    queue.append(child)
                else:
                    child.children = {}
            if visited % 128 == 0:
                yield
        return minimal

    def step(self, state: State, letter: str) -> State:
        target = state.moves.get(letter)
        if target is None:
            suffix = state
            while letter not in suffix.children and letter not in suffix.moves and suffix is not self.root:
                suffix = suffix.failure
            target = suffix.children.get(letter) or suffix.moves.get(letter, self.root)
            state.moves[letter] = target
        return target

    def reduce(self, word: str, budget: Budget, record: Callable[[str, int], None] | None = None) -> str:
        """An irreducible word that `word` rewrites to. `record` hears each step's left side and position."""
        reduced = finish(self.reducing(word, record=record), budget)
        if reduced is None:
            raise too_long()
        return reduced

    def reducing(
        self, word: str, max_steps: float = float("inf"), record: Callable[[str, int], None] | None = None
    ) -> Steps[str | None]:
        """Reduce on two stacks; give None after `max_steps` letters read, or past `MAX_LETTERS` letters.

        The state after each letter is kept, so a rewrite resumes where its left side began.
        """
        done: list[str] = []
        states = [self.root]
        state = self.root
        todo = list(word[::-1])
        steps = 0
        while todo:
            letter = todo.pop()
            state = state.moves.get(letter) or self.step(state, letter)
            if state.match is None:
                done.append(letter)
                states.append(state)
            else:
                start = len(states) - len(state.match)
                if record:
                    record(state.match, start)
                del done[start:], states[start + 1 :]
                todo += self.rules[state.match][::-1]
                state = states[-1]
                if len(done) + len(todo) > max(MAX_LETTERS, len(word)):
                    return None
            steps += 1
            if steps % _PAUSE_EVERY == 0:
                if steps > max_steps:
                    return None
                yield
        return "".join(done)

    def overlaps(self, left: str, bound: int) -> Iterator[tuple[str, str] | None]:
        """Each `(tail, other)` such that `left + tail` ends in the left side `other`, which overlaps `left`,
        and holds no third left side. None stands for each branch that leads past `bound` letters.
        """
        state = self.root
        for letter in left[1:]:
            state = self.step(state, letter)
        branches = [(state, "")]
        while branches:
            state, tail = branches.pop()
            letters: dict[str, State] = {}
            suffix = state
            while suffix.depth > len(tail):
                letters |= suffix.children
                suffix = suffix.failure
            if letters and len(left) + len(tail) >= bound:
                yield None
                continue
            for letter in letters:
                target = self.step(state, letter)
                if target.match is None:
                    branches.append((target, tail + letter))
                elif len(target.match) > len(tail) + 1:
                    yield tail + letter, target.match
