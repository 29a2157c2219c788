"""Vector completion on the C++ kernel. On overflow it moves to wider integers, and at last to Python's."""

from contextlib import suppress
from functools import partial
from threading import RLock

from .. import _native
from ..budget import Budget, OutOfBudget
from ..kernels import guard, run_for_a_while
from .cancelling import Cancelling
from .completion import VectorCompletion
from .plain_completion import PlainCompletion
from .reduction import Reducer
from .vectors import Ordering, Rule, Vector

_LIMIT = _native.VectorCompletion32.LIMIT


class _Kernel(VectorCompletion):
    """Starts with bytes, and widens them as needed. Raises `Overflow` when the widest are too narrow."""

    def __init__(self, ordering: Ordering, instructions: str | None) -> None:
        self._kernel: _native._VectorCompletion = _native.VectorCompletion8(*ordering, instructions)
        self._cancelling = Cancelling()

    @property
    def done(self) -> bool:
        return self._kernel.status()[0]

    @property
    def rule_count(self) -> int:
        return self._kernel.status()[1]

    @property
    def pending(self) -> int:
        return self._kernel.status()[2]

    def _widen(self) -> None:
        if (wider := self._kernel.widened()) is None:
            raise _native.Overflow
        wider.allow_cancelling(*self._cancelling)
        self._kernel = wider

    def _make_room(self, w: Vector) -> None:
        if (top := max(w, default=0)) >= _LIMIT:
            raise _native.Overflow
        while top >= self._kernel.LIMIT:
            self._widen()

    def add(self, u: Vector, v: Vector) -> None:
        self._make_room(u + v)
        self._kernel.add(u, v)
        self._cancelling = Cancelling()

    def allow(self, cancelling: Cancelling) -> None:
        self._kernel.allow_cancelling(*cancelling)
        self._cancelling = cancelling

    def run(self, budget: Budget) -> None:
        while not self.done:
            self._checkpoint(budget)
            try:
                run_for_a_while(partial(self._kernel.run, threads=budget.threads), budget)
            except _native.Overflow:
                self._widen()

    def rules(self) -> list[Rule]:
        return self._kernel.rules()

    def reduce(self, word: Vector, budget: Budget) -> Vector:
        with suppress(_native.Overflow):
            self._make_room(word)
            while True:
                try:
                    return self._kernel.reduce(word, guard(budget))
                except _native.Overflow:
                    self._widen()
        return Reducer(self.rules()).reduce(word, budget)


class NativeCompletion(VectorCompletion):
    """`instructions` is one of `_native.vector_instructions()`, for tests. By default it is the fastest."""

    def __init__(self, ordering: Ordering, instructions: str | None = None) -> None:
        self._ordering = ordering
        self._instructions = instructions
        self._relations: list[Rule] = []
        self._cancelling = Cancelling()
        self._lock = RLock()  # the kernel releases the GIL
        self._engine = self._new_engine()

    def _new_engine(self) -> VectorCompletion:
        # The kernel sums weights times exponents in 64 bits.
        fits = sum(self._ordering.weights) < 2**31 and all(
            exponent < _LIMIT for u, v in self._relations for exponent in u + v
        )
        return _Kernel(self._ordering, self._instructions) if fits else PlainCompletion(self._ordering)

    def _start(self, engine: VectorCompletion, known: list[Rule]) -> None:
        for u, v in self._relations + known:
            engine.add(u, v)
        engine.allow(self._cancelling)
        self._engine = engine

    def _hand_over(self) -> None:
        """The rules so far are true, and with the relations they present the same monoid."""
        self._start(PlainCompletion(self._ordering), self._engine.rules())

    @property
    def done(self) -> bool:
        with self._lock:
            return self._engine.done

    @property
    def rule_count(self) -> int:
        with self._lock:
            return self._engine.rule_count

    @property
    def pending(self) -> int:
        with self._lock:
            return self._engine.pending

    def add(self, u: Vector, v: Vector) -> None:
        with self._lock:
            self._relations.append((u, v))
            self._cancelling = Cancelling()
            try:
                self._engine.add(u, v)
            except _native.Overflow:
                self._hand_over()

    def allow(self, cancelling: Cancelling) -> None:
        with self._lock:
            self._cancelling = cancelling
            self._engine.allow(cancelling)

    def run(self, budget: Budget) -> None:
        with self._lock:
            try:
                self._engine.run(budget)
            except _native.Overflow:
                self._hand_over()
                self._engine.run(budget)
            except MemoryError:
                # The engine may have been in mid-step, so nothing of it is kept.
                self._start(self._new_engine(), [])
                raise OutOfBudget("max_memory", "ran out of memory") from None

    def rules(self) -> list[Rule]:
        with self._lock:
            return self._engine.rules()

    def reduce(self, word: Vector, budget: Budget) -> Vector:
        with self._lock:
            return self._engine.reduce(word, budget)
