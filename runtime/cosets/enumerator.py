"""Coset enumeration as a method: the choice of subgroup and strategy, within a budget."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from math import lcm
from threading import Lock

from ..answer import Answer, Undecided
from ..budget import Budget, OutOfBudget
from ..completion import Completion
from ..words.orderings import Rule
from .presentation import Presentation, prepare
from .table import BASE, Table, new_table

METHOD = "coset enumeration"

# Bytes for all the tables of one enumerator.
MAX_BYTES = 700 << 20
# Bytes that the tables may grow by between two questions to the budget.
GROWTH = 4 << 20
# Bytes for each row of a table that is spanned.
SPAN_BYTES = 20
# The order of a subgroup is proved only after its enumeration, so a group gets this many tries.
SUBGROUPS = 2
# HLT takes this many turns for each of Felsch's: it is the faster on most presentations.
HLT_TURNS = 3


class _Race:
    """HLT and Felsch on the cosets of one subgroup. They take turns by counted work."""

    def __init__(self, presentation: Presentation, subgroup: str) -> None:
        hlt, self.work = new_table(presentation, subgroup, felsch=False)
        self._problem = (presentation, subgroup)
        self._tables = [hlt]
        self._turn = 0
        self._allowed = 0
        self.winner: Table | None = None

    def bytes(self) -> int:
        return sum(table.bytes() for table in self._tables)

    def free(self) -> None:
        self._tables.clear()

    def finish(self, room: int, budget: Budget) -> Table | None:
        """The finished table, or None if no strategy fits in `room` bytes."""
        self._allowed = 0
        while self.winner is None:
            budget.check()
            if self._turn == HLT_TURNS and len(self._tables) < 2:
                self._tables.append(new_table(*self._problem, felsch=True)[0])
            if not self._tables:
                break
            if (held := self.bytes()) + GROWTH // 2 > self._allowed:
                budget.reserve(GROWTH if held > GROWTH // 4 else 0)
                self._allowed = held + GROWTH
            table = self._tables[-1 if self._turn % (HLT_TURNS + 1) == HLT_TURNS else 0]
            self._turn += 1
            if table.run(self.work, max(0, room - held + table.bytes())):
                self.winner, self._tables = table, [table]
            elif table.full():
                # Felsch wastes fewer rows, so HLT gives way to it.
                del self._tables[0]
                self._turn = max(self._turn, HLT_TURNS)
            budget.report(METHOD, cosets=table.cosets())
        return self.winner


class Enumerator:
    """The elements of a monoid, if they are finitely many. `equations` includes the inverse laws."""

    def __init__(self, letters: int, equations: Sequence[Rule], inverses: Mapping[int, int]) -> None:
        self._given = (letters, equations, list(inverses))
        self._presentation: Presentation | None = None
        self._subgroups: list[tuple[str, int]] = []
        self._races: dict[str, _Race] = {}  # by the generator of the subgroup
        self._examined, self._order = BASE, 1  # how far the proof of the subgroup's order has come
        self._size: Answer[int] | None = None
        self._exhausted: set[str] = set()
        self._lock = Lock()

    @property
    def finished(self) -> bool:
        """Whether the table of all the elements is at hand, so that `act` needs no search."""
        return "" in self._races and self._races[""].winner is not None

    def size(self, budget: Budget) -> Answer[int]:
        """The number of elements, the identity among them."""
        with self._entered(budget) as presentation:
            while self._size is None:
                if self._subgroups and not self.finished:
                    self._size = self._size_over_subgroup(presentation, budget)
                else:
                    self._size = Answer(self._table(presentation, "", budget).cosets(), METHOD)
            return self._size

    def act(self, word: str, budget: Budget) -> int:
        """The word's element. Two words have the same number just when they are equal."""
        with self._entered(budget) as presentation:
            return self._table(presentation, "", budget).trace(BASE, word.translate(presentation.columns))

    def completion(self, budget: Budget) -> Completion[str]:
        """The reduced convergent system under shortlex."""
        with self._entered(budget) as presentation:
            table = self._table(presentation, "", budget)
            budget.reserve(SPAN_BYTES * table.rows())
            while not table.span(presentation.columns, self._races[""].work):
                budget.check()
            return TableCompletion(table, presentation.columns)

    @contextmanager
    def _entered(self, budget: Budget) -> Iterator[Presentation]:
        with self._lock:
            if self._presentation is None:
                self._presentation = prepare(*self._given, budget)
                self._subgroups = self._presentation.cyclic_subgroups()[:SUBGROUPS]
            try:
                yield self._presentation
            except OutOfBudget as stop:
                if stop.limit == "max_memory":
                    self._abandon()  # the other methods need the room
                raise
            except MemoryError:
                self._abandon()
                raise OutOfBudget("max_memory", "ran out of memory") from None
            except KeyboardInterrupt:
                self._abandon()  # a move of the Python engine may be half made
                raise

    def _abandon(self) -> None:
        for word, race in list(self._races.items()):
            if race.winner is None:
                self._races.pop(word).free()

    def _table(self, presentation: Presentation, subgroup: str, budget: Budget) -> Table:
        if subgroup not in self._exhausted:
            if subgroup not in self._races:
                self._races[subgroup] = _Race(presentation, subgroup)
            others = sum(race.bytes() for word, race in self._races.items() if word != subgroup)
            if table := self._races[subgroup].finish(MAX_BYTES - others, budget):
                return table
            self._races = {}
            if others:
                # Try again with all the room, and from now on with the trivial subgroup only.
                self._subgroups = []
                return self._table(presentation, subgroup, budget)
            self._exhausted.add(subgroup)
        raise Undecided(
            f"{METHOD} did not close within {MAX_BYTES >> 20}M; there may be infinitely many elements"
        )

    def _size_over_subgroup(self, presentation: Presentation, budget: Budget) -> Answer[int] | None:
        """The order of w divides n, as w^n = 1, and is a multiple of the order of its action on the cosets."""
        word, bound = self._subgroups[0]
        if word not in self._races:
            self._examined, self._order = BASE, 1
        table = self._table(presentation, word, budget)
        step = 1 + self._races[word].work // (16 * bound * len(word))
        while self._order < bound and self._examined < table.rows():
            budget.check()
            stop = min(self._examined + step, table.rows())
            self._examined, self._order = stop, lcm(self._order, table.order(word, self._examined, stop))
        del self._races[word]
        self._subgroups = self._subgroups[1:]
        if self._order < bound:
            return None
        index = table.cosets()
        method = f"{METHOD} over a cyclic subgroup"
        return Answer(index * bound, method, {"index": index, "subgroup_order": bound})


class TableCompletion(Completion[str]):
    """The convergent system that a spanned table holds."""

    def __init__(self, table: Table, columns: list[int]) -> None:
        self._table = table
        self._columns = columns

    def run(self, budget: Budget) -> None:
        """The rules are convergent from the start."""

    @property
    def done(self) -> bool:
        return True

    @property
    def rule_count(self) -> int:
        return self._table.rule_count()

    @property
    def pending(self) -> int:
        return 0

    def rules(self) -> list[Rule]:
        return self._table.rules()

    def reduce(self, word: str, budget: Budget) -> str:
        return self._table.spell(self._table.trace(BASE, word.translate(self._columns)))
