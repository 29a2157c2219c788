"""Looking at the work so far, taking it back, keeping it, and leaving."""

import os
from typing import TYPE_CHECKING

from .. import syntax as s
from ..errors import Mistake, listing, shorten, unknown
from ..files import write_whole
from ..formats.script import block
from ..library import signature
from ..output.text import columns
from ..runtime.answer import Answer
from .registry import Call, command, names_in_scope

if TYPE_CHECKING:
    from ..journal import Journal

C5 = "monoid C = <a | a^5>\n"

# The method of an answer that reports, and proves nothing.
REPORT = ""


@command("show [NAME]", "text", example=C5 + "show", kinds=None, choices=names_in_scope, saved=False)
def show(call: Call, name: s.String) -> Answer[object]:
    """Print a system's declarations and state, or a template. With no name, the current system."""
    scope = call.evaluator.scope
    if name.text in scope.templates and name.text not in scope.systems:
        return Answer(scope.templates[name.text].place.text, REPORT)
    if name.text and name.text not in scope.systems:
        raise Mistake(unknown("system", name.text, names_in_scope(call.evaluator)), name)
    draft = scope.systems[name.text] if name.text else call.draft
    remarks = [draft.state(), *draft.describe(call.budget)]
    return Answer("\n".join([*block(draft), *(f"# {remark}" for remark in remarks)]), REPORT)


@command("systems", example=C5 + "systems", kinds=None, saved=False)
def systems(call: Call) -> Answer[object]:
    """List the systems and templates. A star marks the current system."""
    scope = call.evaluator.scope
    current = scope.current and scope.current.name
    lines = columns(
        ("*" if name == current else " ", name, draft.kind, draft.state())
        for name, draft in scope.systems.items()
    )
    if scope.templates:
        lines.append("templates: " + listing(map(signature, scope.templates.values()), len(scope.templates)))
    evidence = {"systems": list(scope.systems), "templates": list(scope.templates)}
    return Answer("\n".join(lines) or "there is no system yet", REPORT, evidence)


@command("more", example=C5 + "elements 5\nmore", kinds=None, saved=False)
def more(call: Call) -> Answer[object]:
    """Print the last answer whole. A terminal gets long answers cut short; a pipe never does."""
    if call.evaluator.last_answer is None:
        raise Mistake("there is no answer yet")
    return call.evaluator.last_answer


def _journal(call: Call) -> "Journal":
    if call.evaluator.journal is None:
        raise Mistake(f"'{call.request.command}' is for the prompt and for scripts that 'rw' runs")
    return call.evaluator.journal


@command("undo", example=C5 + "relation a^2\nundo\nsize => 5", kinds=None, saved=False)
def undo(call: Call) -> Answer[object]:
    """Take back the last definition, declaration, `use`, `import` or `set`. Files that were written stay."""
    evaluator = call.evaluator
    text, evaluator.scope, evaluator.settings = _journal(call).undo(evaluator.settings)
    return Answer(f"undone: {shorten(' '.join(text.split()))}", REPORT)


@command('save "FILE"', "one_string", example=C5 + 'size\nsave "work.rw"', kinds=None, saved=False)
def save(call: Call, name: s.String) -> Answer[object]:
    """Write what was typed and worked as a script that replays it.

    Mistakes, unanswered questions and whatever was undone are left out. If the file exists, the prompt asks
    before replacing it, and a script stops.
    """
    try:
        path = call.path(name)
        journal = _journal(call)
        if os.path.isfile(path) and not call.evaluator.confirm(f"Replace '{path}'?"):
            raise Mistake(f"'{path}' exists, and was left as it is; choose another name")
        write_whole(path, journal.script(os.path.realpath(os.path.dirname(path))))
    except Mistake as mistake:
        raise Mistake(mistake.message, name) from None
    count = len(journal.entries)
    return Answer(path, REPORT, notes=[f"{count:,} statement{'s' * (count != 1)} saved"])


@command("exit", example="exit", kinds=None, answers=False, saved=False)
@command("quit", example="quit", kinds=None, answers=False, saved=False)
def quit_(call: Call) -> None:
    """Leave the prompt, or end a script here."""
    _journal(call).closed = True
