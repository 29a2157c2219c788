"""Derivations and certificates. Nothing is recorded until a proof is asked for."""

from collections.abc import Sequence
from typing import Any

from ..budget import Budget
from ..commutative.system import CommutativeSystem
from ..system import System
from ..theories.system import Theory
from ..words.system import WordSystem
from . import terms, vectors, words
from .derivation import Derivation


def derive(system: System[Any], goals: Sequence[tuple[Any, Any]], budget: Budget) -> Derivation[Any]:
    """A derivation of the goals, which must be true, from the declared relations."""
    if isinstance(system, WordSystem):
        return words.derive(system, goals, budget)
    if isinstance(system, CommutativeSystem):
        return vectors.derive(system, goals, budget)
    assert isinstance(system, Theory)
    return terms.derive(system, goals, budget)
