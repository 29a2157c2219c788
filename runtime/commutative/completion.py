"""Completion of exponent vectors: what both engines offer, and the choice between them."""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from typing import TypeAlias

from .. import kernels
from ..budget import paced
from ..completion import Completion
from .cancelling import STRIDE, Cancelling
from .vectors import Ordering, Rule, Vector

Trace: TypeAlias = Callable[[str, Vector, Vector], None]


class VectorCompletion(Completion[Vector]):
    @abstractmethod
    def add(self, u: Vector, v: Vector) -> None:
        """One more relation, at any time. The work so far is kept, but nothing is cancelled any more."""

    @abstractmethod
    def allow(self, cancelling: Cancelling) -> None:
        """Cancel from now on. It must be proved for the relations that have been added."""


def ballantyne_lankford(
    relations: Iterable[Rule], ordering: Ordering, trace: Trace | None = None
) -> VectorCompletion:
    """A completion of `relations`, not yet run. It always ends, by Dickson's lemma."""
    engine: VectorCompletion
    if trace is None and kernels.available():
        from .native_completion import NativeCompletion

        engine = NativeCompletion(ordering)
    else:
        from .plain_completion import PlainCompletion

        engine = PlainCompletion(ordering, trace)
    relations = list(relations)
    for u, v in paced(relations, STRIDE):
        engine.add(u, v)
    if trace is None:  # a trace shows only steps of rewriting
        engine.allow(Cancelling.proved(relations, ordering))
    return engine
