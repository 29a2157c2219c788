"""Declarations, templates and families to runtime systems."""

from collections.abc import Iterable
from typing import Any

from .. import syntax as s
from ..errors import Mistake
from ..runtime.budget import Budget
from ..runtime.names import digits
from .draft import Draft
from .integers import Bindings, holds, members


def new_draft(kind: str, name: str) -> Draft[Any]:
    if kind in ("monoid", "semigroup", "group"):
        from .words import WordDraft

        return WordDraft(kind, name)
    if kind in ("commutative monoid", "commutative semigroup", "commutative group"):
        from .commutative import CommutativeDraft

        return CommutativeDraft(kind, name)
    if kind == "theory":
        from .theory import TheoryDraft

        return TheoryDraft(kind, name)
    if kind == "protocol":
        from .protocol import ProtocolDraft

        return ProtocolDraft(kind, name)
    raise Mistake(f"there is no kind of system called '{kind}'")


def _require(
    name: str, condition: s.Integer, declaration: s.Declaration, bindings: Bindings, budget: Budget
) -> None:
    """A condition that fails is the fault of whoever chose the parameters, so it is not blamed here."""
    with declaration.place.blame():
        family = members(declaration.family, bindings, budget)
        failure = next((member for member in family if not holds(condition, member)), None)
    if failure is not None:
        text = " ".join(declaration.place.text[len("require") :].split())
        values = [f"{span.variable} = {digits(failure[span.variable])}" for span in declaration.family.ranges]
        raise Mistake(f"{name} requires {text}" + (f", which fails at {', '.join(values)}" if values else ""))


def extend(draft: Draft[Any], body: Iterable[s.Declaration], bindings: Bindings, budget: Budget) -> None:
    declarations = []
    for declaration in body:
        if isinstance(declaration.clause, s.Require):
            _require(draft.name, declaration.clause.condition, declaration, bindings, budget)
        else:
            declarations.append(declaration)
    # An ordering comes last, so that it may rank letters that are declared below it.
    for declaration in sorted(declarations, key=lambda declaration: isinstance(declaration.clause, s.Order)):
        with declaration.place.blame():
            draft.declare(declaration, bindings, budget)


def define(definition: s.Definition, name: str, bindings: Bindings, budget: Budget) -> Draft[Any]:
    with definition.place.blame():
        draft = new_draft(definition.kind, name)
    extend(draft, definition.body, bindings, budget)
    return draft
