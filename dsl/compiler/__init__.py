"""Declarations, templates and families to runtime systems."""

from collections.abc import Iterable
from typing import Any

from .. import syntax as s
from ..errors import Mistake
from ..runtime.budget import Budget
from .draft import Draft
from .integers import Bindings


def new_draft(kind: str, name: str) -> Draft[Any]:
    if kind in ("monoid", "semigroup", "group"):
        from .words import WordDraft

        return WordDraft(kind, name)
    raise Mistake(f"this version has no '{kind}'; it has 'monoid', 'semigroup' and 'group'")


def extend(draft: Draft[Any], body: Iterable[s.Declaration], bindings: Bindings, budget: Budget) -> None:
    # An ordering comes last, so that it may rank letters that are declared below it.
    for declaration in sorted(body, key=lambda declaration: isinstance(declaration.clause, s.Order)):
        with declaration.place.blame():
            draft.declare(declaration, bindings, budget)


def define(definition: s.Definition, name: str, bindings: Bindings, budget: Budget) -> Draft[Any]:
    with definition.place.blame():
        draft = new_draft(definition.kind, name)
    extend(draft, definition.body, bindings, budget)
    return draft
