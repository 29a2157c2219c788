"""What `rw --each` shows."""

import os
from collections import Counter
from collections.abc import Callable, Mapping
from time import monotonic
from typing import Self, TextIO

from .terminal import is_capable
from .text import printable


def answer_line(file: str, system: str | None, text: str) -> str:
    name = os.path.splitext(os.path.basename(file))[0]
    return printable(f"{file}: {text}" if system in (None, name) else f"{file}: {system}: {text}")


def tally_line(counts: Mapping[tuple[str, bool | None], int]) -> str:
    named: Counter[str] = Counter()
    for (status, held), count in counts.items():
        named["failed" if held is False else status] += count
    return (
        ", ".join(f"{named[name]:,} {name}" for name in ("ok", "unknown", "failed", "error") if named[name])
        or "no systems"
    )


class ProgressBar:
    """On a terminal only; elsewhere the systems are not even counted."""

    WIDTH = 24

    def __init__(self, stream: TextIO, count: Callable[[], int]) -> None:
        self._stream = stream
        self._total = count() if is_capable(stream) else 0
        self._done = 0
        self._started = monotonic()
        self._drawn: float | None = None

    def __enter__(self) -> Self:
        self._draw()
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def advance(self) -> None:
        self._done += 1
        if self._drawn is None or monotonic() - self._drawn > 0.1:
            self._draw()

    def _draw(self) -> None:
        if self._total:
            self._drawn = monotonic()
            bar = "#" * (self.WIDTH * self._done // self._total)
            line = f"[{bar:{self.WIDTH}}] {self._done:,}/{self._total:,} systems, {self._drawn - self._started:.0f} s"
            print(f"\r\x1b[K{line}", end="", file=self._stream, flush=True)

    def clear(self) -> None:
        if self._drawn is not None:
            print("\r\x1b[K", end="", file=self._stream, flush=True)
            self._drawn = None
