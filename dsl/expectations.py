"""Whether an answer is the value written after `=>`."""

from collections.abc import Sequence
from typing import Any, cast

from . import syntax as s
from .commands import Call
from .commands.unification import split_variable
from .compiler.integers import evaluate
from .compiler.presentation import PresentationDraft
from .errors import Mistake
from .runtime.answer import Answer, Undecided
from .runtime.budget import current_budget
from .runtime.system import Arrow, Element
from .runtime.unifier import Substitution


def holds(expectation: s.Expectation, outcome: Answer[object] | Undecided, call: Call) -> bool:
    """Values are compared by meaning, not by spelling."""
    text = expectation.text.lower()
    if isinstance(outcome, Undecided):
        return text == "unknown" and getattr(outcome, "limit", None) != "cancelled"
    value = outcome.value
    if text in ("unknown", "yes", "true", "no", "false") and not _is_spelt(expectation, value, call):
        return text != "unknown" and (value is not False) == (text in ("yes", "true"))
    if isinstance(value, str):
        return text.strip('"“”') == value.lower() or (text, value) == ("∞", "infinite")
    return _matches(expectation.items, value, call)


def _is_spelt(expectation: s.Expectation, value: object, call: Call) -> bool:
    """Over the letters n and o, `=> no` is a word."""
    if not isinstance(value, Element):
        return False
    try:
        _matches(expectation.items, value, call)
    except Mistake:
        return False
    return True


def _matches(items: Sequence[s.Item], value: object, call: Call) -> bool:
    if isinstance(value, list):
        if len(items) == 1 and isinstance(items[0], s.Brackets) and len(items[0].items) == len(value):
            items = items[0].items
        return len(items) == len(value) and all(_matches([i], v, call) for i, v in zip(items, value))
    if isinstance(value, Substitution):
        bound = {_bound_variable(item, value, call) for item in items}
        return bound == set(value.fields)
    if len(items) != 1:
        return False
    (item,) = items
    if isinstance(item, s.Equation):
        sides = item.sides if item.directed and isinstance(value, Arrow) else ()
        return isinstance(value, Arrow) and _matches(sides, list(value), call)
    if isinstance(value, Element):
        return bool(call.read(item) == value.raw)
    return not isinstance(value, bool) and _integer(item) == value


def _bound_variable(item: s.Item, value: Substitution, call: Call) -> str | None:
    """The `x` of `?x = W`, if the answer gives it a word equal to W. A shared tail may be written or not."""
    if not isinstance(item, s.Equation) or len(item.sides) != 2:
        return None
    variable, side = item.sides
    if not isinstance(variable, s.Variable) or not isinstance(
        word := value.fields.get(variable.name), Element
    ):
        return None
    written = cast(PresentationDraft[Any], call.draft).read_factor(split_variable(side)[0])
    try:
        return variable.name if call.system.equal(written, word.raw, current_budget()).value else None
    except Undecided:
        return None


def _integer(item: s.Expression) -> int | None:
    if isinstance(item, s.Power) and isinstance(item.base, s.Number) and len(item.exponents) == 1:
        exponent, negated, at = item.exponents[0]
        if isinstance(exponent, s.Number) and not negated:
            return evaluate(s.Operations((item.base, exponent), (s.Operator("^", at),), at), {})
    return item.value if isinstance(item, s.Number) else None
