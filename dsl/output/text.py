"""Answers and errors as plain text."""

import unicodedata
from collections.abc import Iterable, Sequence

from ..errors import RwError
from ..runtime.answer import Answer, Undecided
from ..runtime.budget import paced
from ..runtime.names import digits
from ..runtime.system import Arrow, Record

# How much of a long line an error shows on either side of its caret.
CONTEXT = 50


def value_text(value: object) -> str:
    """The value as it may be written after `=>`."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return digits(value)
    if isinstance(value, Arrow):
        return f"{value.left} -> {value.right}"
    if isinstance(value, list):
        items = (
            f"[{value_text(item)}]" if item and isinstance(item, list) else value_text(item)
            for item in paced(value, 64)
        )
        return ", ".join(items) or "[]"
    return str(value)


def value_lines(value: object) -> list[str]:
    if value and isinstance(value, list) and isinstance(value[0], Arrow | Record | list):
        return [value_text(item) for item in paced(value, 64)]
    return value_text(value).split("\n")


def result_lines(outcome: Answer[object] | Undecided) -> list[str]:
    if isinstance(outcome, Undecided):
        return [f"unknown: {outcome.reason}"]
    return [*value_lines(outcome.value), *(f"  {note}" for note in paced(outcome.notes, 64))]


def columns(rows: Iterable[Sequence[str]]) -> list[str]:
    """The rows as lines, with their cells aligned."""
    table = list(rows)
    widths = [max(map(_width, column)) for column in zip(*table)]
    return [
        "  ".join(cell + " " * (width - _width(cell)) for cell, width in zip(row, widths)).rstrip()
        for row in table
    ]


def error_lines(error: RwError) -> list[str]:
    """The message, the line, and a caret under the place."""
    place = f"{error.file}:{error.line}:{error.column}" if error.file else f"line {error.line}"
    lines = [f"error: {printable(error.message)}"]
    if not error.text:
        return lines
    before, after = printable(error.text[: error.column - 1]), printable(error.text[error.column - 1 :])
    before = before if len(before) <= CONTEXT + 20 else "..." + before[-CONTEXT:]
    after = after if len(after) <= CONTEXT + 20 else after[:CONTEXT] + "..."
    return [*lines, f"  {place}", f"  | {before}{after}", f"  | {' ' * _width(before)}^"]


def printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def _width(text: str) -> int:
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
