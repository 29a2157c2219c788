"""The properties that `is` asks about, by name."""

from collections.abc import Callable
from typing import Any

from ..answer import INFINITE, Answer
from ..budget import Budget
from ..commutative.system import CommutativeSystem
from ..system import System
from ..words.system import WordSystem
from . import cancellation, commuting, length, structure


def _is_finite(system: System[Any], budget: Budget) -> Answer[bool]:
    size = system.size(budget)
    return Answer(size.value != INFINITE, size.method, size.evidence, size.notes)


def _has_one_element(system: System[Any], budget: Budget) -> Answer[bool]:
    size = system.size(budget)
    return Answer(size.value == 1, size.method)


def _shape(name: str) -> Callable[[WordSystem, Budget], Answer[bool]]:
    return lambda system, budget: length.has_shape(system, name)


OF_WORDS: dict[str, Callable[[WordSystem, Budget], Answer[bool]]] = {
    "finite": _is_finite,
    "trivial": structure.is_trivial,
    "commutative": structure.is_commutative,
    "group": structure.is_group,
    "free": structure.is_free,
    "cancellative": lambda system, budget: cancellation.is_cancellative(system, ("left", "right"), budget),
    "left_cancellative": lambda system, budget: cancellation.is_cancellative(system, ("left",), budget),
    "right_cancellative": lambda system, budget: cancellation.is_cancellative(system, ("right",), budget),
    "church_rosser": length.church_rosser,
    **{name: _shape(name) for name in length.SHAPES},
    "length_confluent": lambda system, budget: length.Thue(system, budget).length_confluent(budget),
    "almost_confluent": lambda system, budget: length.Thue(system, budget).almost_confluent(budget),
    "preperfect": lambda system, budget: length.Thue(system, budget).preperfect(budget),
}

OF_ANY: dict[str, Callable[[Any, Budget], Answer[bool]]] = {"finite": _is_finite, "trivial": _has_one_element}

OF_VECTORS: dict[str, Callable[[CommutativeSystem, Budget], Answer[bool]]] = {
    **OF_ANY,
    "commutative": lambda system, budget: Answer(True, "its declaration"),
    "group": commuting.is_group,
    **dict.fromkeys(("cancellative", "left_cancellative", "right_cancellative"), commuting.is_cancellative),
}


def of(system: System[Any] | None) -> dict[str, Callable[[Any, Budget], Answer[bool]]]:
    if system is None or isinstance(system, WordSystem):
        return OF_WORDS
    return OF_VECTORS if isinstance(system, CommutativeSystem) else OF_ANY
