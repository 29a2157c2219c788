"""Answers as a notebook shows them: plain text, with a table or an image beside it."""

from html import escape

from ..runtime.answer import Answer, Undecided
from ..runtime.system import Arrow
from .picture import Picture
from .text import result_lines, value_text

MOST_ROWS = 50
LONGEST_CELL = 500


def bundle(outcome: Answer[object] | Undecided, command: str) -> dict[str, str]:
    """The outcome by MIME type."""
    if isinstance(outcome, Answer) and isinstance(outcome.value, list) and outcome.value:
        shown, hidden = outcome.value[:MOST_ROWS], len(outcome.value) - MOST_ROWS
        more = [f"and {hidden:,} more; '%%rw --all' prints everything"] if hidden > 0 else []
        notes = [*more, *map(str, outcome.notes)]
        return {
            "text/plain": "\n".join(result_lines(Answer(shown, outcome.method, notes=notes))),
            "text/html": _table(shown, command) + "".join(f"<div>{_text(note)}</div>" for note in notes),
        }
    forms = {"text/plain": "\n".join(result_lines(outcome))}
    if isinstance(outcome, Answer) and isinstance(outcome.value, Picture):
        forms["image/svg+xml"] = outcome.value.svg
    return forms


def _table(items: list[object], command: str) -> str:
    index, first = ("length", 0) if command == "growth" else ("", 1)
    width = 3 if isinstance(items[0], Arrow) else 1
    head = f'<tr><th>{index}</th><th colspan="{width}" style="text-align:left">{escape(command)}</th></tr>'
    rows = "".join(f"<tr><th>{number}</th>{_cells(item)}</tr>" for number, item in enumerate(items, first))
    return f"<table><thead>{head}</thead><tbody>{rows}</tbody></table>"


def _cells(item: object) -> str:
    if isinstance(item, Arrow):
        return f"{_cell(item.left, 'right')}<td>→</td>{_cell(item.right, 'left')}"
    return _cell(item, "right" if isinstance(item, int) else "left")


def _cell(value: object, side: str) -> str:
    return f'<td style="text-align:{side}">{_text(value_text(value))}</td>'


def _text(text: str) -> str:
    """MathJax leaves <code> alone, so a `$` in a name stays one."""
    return f"<code>{escape(text if len(text) <= LONGEST_CELL else text[:LONGEST_CELL] + '…')}</code>"
