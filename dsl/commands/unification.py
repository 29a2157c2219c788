"""Equations with unknown factors."""

from typing import TYPE_CHECKING, Any, cast

from .. import syntax as s
from ..compiler.draft import Draft
from ..compiler.presentation import PresentationDraft
from ..compiler.reading import MisplacedVariable, factors
from ..errors import Mistake
from ..runtime.answer import Answer
from .registry import COMMUTATIVE, PRESENTATIONS, WORDS, Call, command

if TYPE_CHECKING:
    from ..runtime.unifier import Goal

FORMS = "the forms are: U ?x = V ?y, U ?x = V and U ?x = V ?x"


def split_variable(side: s.Expression, anywhere: bool = False) -> tuple[s.Expression, s.Variable | None]:
    """The side less its variable, which stands last, or `anywhere` if letters commute."""
    parts = factors(side)
    variables = [factor for factor in parts if isinstance(factor, s.Variable)]
    if len(variables) > 1:
        raise Mistake(f"a side has one variable at most; {FORMS}", variables[1])
    if variables and not anywhere and variables[0] is not parts[-1]:
        raise Mistake(f"a variable stands at the end of its side; {FORMS}", variables[0])
    rest = tuple(factor for factor in parts if not isinstance(factor, s.Variable))
    return s.Product(rest, side.at), variables[0] if variables else None


def read_goal(current: Draft[Any], left: s.Expression, right: s.Expression) -> "Goal[Any]":
    from ..runtime.unifier import Goal

    draft = cast(PresentationDraft[Any], current)
    (left, x), (right, y) = (split_variable(side, draft.kind in COMMUTATIVE) for side in (left, right))
    if x is None:
        (left, x), (right, y) = (right, y), (left, x)
    if x is None:
        raise Mistake(f"there is no variable to solve for; {FORMS}", right)
    try:
        u, v = draft.read_factor(left), (draft.read if y is None else draft.read_factor)(right)
    except MisplacedVariable as mistake:
        raise Mistake(f"a variable cannot stand here; {FORMS}", mistake.at) from None
    if y is None or y.name == x.name:
        goal = Goal("one" if y is None else "same", u, v, (x.name,))
    else:
        goal = Goal("two", u, v, (x.name, y.name))
    return goal


@command(
    "unify U ?x = V ?y",
    "one_equation",
    example="monoid L = <a, b | aa = ba>\nunify abb ?x = bb ?y => ?x = a ?z, ?y = aa ?z",
    kinds=PRESENTATIONS,
)
def unify(call: Call, left: s.Expression, right: s.Expression) -> Answer[object]:
    """Solve an equation for its unknown right factors.

    `U ?x = V ?y` gives the most general unifier. `U ?x = V` and `U ?x = V ?x` give a solution.
    """
    return call.system.unify(read_goal(call.draft, left, right), call.budget)


@command("closure", example="monoid B = <a, b | aba = bab>\nclosure => a, b, ab, ba", kinds=WORDS)
def closure(call: Call) -> Answer[object]:
    """Find Lynch's C-completion, the finite set of words that bounds unification, with its table."""
    from ..runtime.unification import closure

    return closure.closure(call.words, call.budget)
