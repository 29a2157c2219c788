"""Vector completion on the C++ kernel. On overflow it moves to wider integers, and at last to Python's."""

from contextlib import suppress
from threading import RLock

from .. import _native
from ..budget import Budget
from ..kernels import guard, run_for_a_while
from .completion import VectorCompletion
from .plain_completion import PlainCompletion
from .reduction import Reducer
from .vectors import Ordering, Rule, Vector


class _Kernel(VectorCompletion):
    """One width. Raises `Overflow` when that is too narrow."""

    def __init__(self, ordering: Ordering, width: "type[_native.VectorCompletion16]") -> None:
        self._ordering = ordering
        self._kernel = width(*ordering)

    @property
    def done(self) -> bool:
        return self._kernel.status()[0]

    @property
    def rule_count(self) -> int:
        return self._kernel.status()[1]

    @property
    def pending(self) -> int:
        return self._kernel.status()[2]

    def _fitted(self, w: Vector) -> Vector:
        if max(w, default=0) >= self._kernel.LIMIT:
            raise _native.Overflow
        return w

    def add(self, u: Vector, v: Vector) -> None:
        self._kernel.add(self._fitted(u), self._fitted(v))

    def run(self, budget: Budget) -> None:
        while not self.done:
            self._checkpoint(budget)
            run_for_a_while(self._kernel.run, budget)

    def rules(self) -> list[Rule]:
        rules = ((tuple(left), tuple(right)) for left, right in self._kernel.rules())
        return sorted(rules, key=lambda rule: self._ordering.key(rule[0]))

    def reduce(self, word: Vector, budget: Budget) -> Vector:
        with suppress(_native.Overflow):
            return tuple(self._kernel.reduce(self._fitted(word), guard(budget)))
        return Reducer(self.rules()).reduce(word, budget)


class NativeCompletion(VectorCompletion):
    def __init__(self, ordering: Ordering) -> None:
        self._ordering = ordering
        self._relations: list[Rule] = []
        self._lock = RLock()  # the kernel releases the GIL
        # The kernel sums weights times exponents in 64 bits.
        fits = sum(ordering.weights) < 2**31
        self._widths = [_native.VectorCompletion32, _native.VectorCompletion16] if fits else []
        self._engine = self._next_engine()

    def _next_engine(self) -> VectorCompletion:
        return (
            _Kernel(self._ordering, self._widths.pop()) if self._widths else PlainCompletion(self._ordering)
        )

    def _hand_over(self) -> None:
        """The rules so far are true, and with the relations they present the same monoid."""
        known = self._engine.rules()
        while True:
            self._engine = self._next_engine()
            with suppress(_native.Overflow):
                for u, v in self._relations + known:
                    self._engine.add(u, v)
                return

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
            try:
                self._engine.add(u, v)
            except _native.Overflow:
                self._hand_over()

    def run(self, budget: Budget) -> None:
        with self._lock:
            while True:
                try:
                    return self._engine.run(budget)
                except _native.Overflow:
                    self._hand_over()

    def rules(self) -> list[Rule]:
        with self._lock:
            return self._engine.rules()

    def reduce(self, word: Vector, budget: Budget) -> Vector:
        with self._lock:
            return self._engine.reduce(word, budget)
