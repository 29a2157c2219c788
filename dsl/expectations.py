"""Whether an answer is the value written after `=>`."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from . import syntax as s
from .compiler.integers import evaluate
from .errors import Mistake
from .runtime.answer import Answer, Undecided
from .runtime.system import Arrow, Element

Read: TypeAlias = Callable[[s.Expression], Any]


def holds(expectation: s.Expectation, outcome: Answer[object] | Undecided, read: Read) -> bool:
    """Values are compared by meaning: `read` gives that of a word or term."""
    text = expectation.text.lower()
    if isinstance(outcome, Undecided):
        return text == "unknown" and getattr(outcome, "limit", None) != "cancelled"
    value = outcome.value
    if text in ("unknown", "yes", "true", "no", "false") and not _is_spelt(expectation, value, read):
        return text != "unknown" and (value is not False) == (text in ("yes", "true"))
    if isinstance(value, str):
        return text.strip('"“”') == value.lower() or (text, value) == ("∞", "infinite")
    return _matches(expectation.items, value, read)


def _is_spelt(expectation: s.Expectation, value: object, read: Read) -> bool:
    """Over the letters n and o, `=> no` is a word."""
    if not isinstance(value, Element):
        return False
    try:
        _matches(expectation.items, value, read)
    except Mistake:
        return False
    return True


def _matches(items: Sequence[s.Item], value: object, read: Read) -> bool:
    if isinstance(value, list):
        if len(items) == 1 and isinstance(items[0], s.Brackets) and len(items[0].items) == len(value):
            items = items[0].items
        return len(items) == len(value) and all(_matches([i], v, read) for i, v in zip(items, value))
    if len(items) != 1:
        return False
    (item,) = items
    if isinstance(item, s.Equation):
        sides = item.sides if item.directed and isinstance(value, Arrow) else ()
        return isinstance(value, Arrow) and _matches(sides, list(value), read)
    if isinstance(value, Element):
        return bool(read(item) == value.raw)
    return not isinstance(value, bool) and _integer(item) == value


def _integer(item: s.Expression) -> int | None:
    match item:
        case s.Number(value):
            return value
        case s.Power(s.Number() as base, (s.Exponent(s.Number() as exponent, False, at),)):
            return evaluate(s.Operations((base, exponent), (s.Operator("^", at),), at), {})
    return None
