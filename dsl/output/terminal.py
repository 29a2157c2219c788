"""What a terminal gets and a pipe does not: colour, a live line, and answers that fit."""

import os
import re
from typing import TextIO

from ..runtime.budget import Progress

DIM, RED, YELLOW = "2", "31", "33"

# An answer of more than MOST_LINES keeps its first and last few. A line may fill MOST_ROWS of the screen.
MOST_LINES, FIRST_LINES, LAST_LINES = 40, 20, 5
MOST_ROWS = 6

# Seconds before the live line appears, so that quick commands do not flicker.
PATIENCE = 0.25


def is_capable(stream: TextIO) -> bool:
    """Whether it is a terminal that can move its cursor."""
    return stream is not None and stream.isatty() and os.environ.get("TERM") != "dumb"


def paint(text: str, colour: str, stream: TextIO) -> str:
    return f"\x1b[{colour}m{text}\x1b[0m" if is_capable(stream) and not os.environ.get("NO_COLOR") else text


def width(stream: TextIO) -> int:
    try:
        return os.get_terminal_size(stream.fileno()).columns or 80
    except (OSError, ValueError):
        return 80


def abridge(text: str, columns: int) -> str:
    """The text without the middle of a long list or word."""
    lines = text.split("\n")
    if len(lines) > MOST_LINES:
        gap = f"... {len(lines) - FIRST_LINES - LAST_LINES:,} more lines ..."
        lines = [*lines[:FIRST_LINES], gap, *lines[-LAST_LINES:]]
    return "\n".join(_abridge_line(line, MOST_ROWS * max(columns, 40)) for line in lines)


def _abridge_line(line: str, most: int) -> str:
    if len(line) <= most:
        return line
    head, tail = line[: most // 2], line[-most // 6 :]
    if ", " in head and ", " in tail:
        head, tail = head.rpartition(", ")[0] + ",", tail.partition(", ")[2]
    return f"{head} ... {len(line) - len(head) - len(tail):,} more characters ... {tail}"


def wrap(text: str, columns: int) -> str:
    """Break prose between words. A row of a table goes on under its last column, if there is room."""
    import textwrap

    lines = []
    for line in text.split("\n"):
        margin = len(line) - len(line.lstrip())
        cells = re.match(r" *\S.*  (?=\S)", line)
        indent = cells.end() if cells and cells.end() < columns // 2 else margin + 2 * bool(cells)
        # A hyphen may belong to a word, as in a^-1, or to a path.
        rows = textwrap.wrap(line, max(columns, 20), subsequent_indent=" " * indent, break_on_hyphens=False)
        lines += rows or [""]
    return "\n".join(lines)


class LiveLine:
    """One line of progress, redrawn in place."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._shown = False

    def show(self, progress: Progress) -> None:
        if progress.seconds < PATIENCE:
            return
        counts = [f"{count:,} {name.replace('_', ' ')}" for name, count in progress.counts.items()]
        figures = ", ".join([*counts, f"{progress.seconds:.1f} s"])
        # A line that wrapped could not be erased; the terminal's own "^C" needs room too.
        room = max(width(self._stream) - 3, 1)
        forms = (f"{progress.task}: {figures}  (Ctrl-C stops)", f"{progress.task}: {figures}")
        text = next((form for form in forms if len(form) <= room), figures[:room])
        self._shown = True
        print(f"\r{paint(text, DIM, self._stream)}\x1b[K", end="", file=self._stream, flush=True)

    def clear(self) -> None:
        if self._shown:
            self._shown = False
            print("\r\x1b[K", end="", file=self._stream, flush=True)
