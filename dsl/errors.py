"""Wrong input, and where it is."""

import os
from collections.abc import Iterable
from typing import Protocol


class RwError(Exception):
    """Wrong input. `line` and `column` count from 1; `file` is None for text that came from no file."""

    def __init__(
        self, message: str, line: int = 1, column: int = 1, file: str | None = None, text: str = ""
    ) -> None:
        super().__init__(message, line, column, file, text)
        self.message = message
        self.line = line
        self.column = column
        self.file = file
        self.text = text

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}:{self.column}" if self.file else f"line {self.line}:{self.column}"
        return f"{place}: {self.message}"


class Failure(RwError):
    """No fault of the input: memory ran out, or `rw` has a bug. The command line reports it in one line."""

    @classmethod
    def of(cls, error: Exception, line: int = 1, file: str | None = None) -> "Failure":
        if isinstance(error, MemoryError):
            return cls("out of memory", line, 1, file)
        if os.environ.get("RW_DEBUG"):
            raise error
        cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
        return cls(f"internal error ({cause}); RW_DEBUG=1 gives the traceback for a report", line, 1, file)


class Located(Protocol):
    @property
    def at(self) -> int: ...


class Mistake(Exception):
    """Wrong input at an offset within a statement. The statement's `Place` turns it into an `RwError`."""

    def __init__(self, message: str, where: Located | int | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.at = where if where is None or isinstance(where, int) else where.at


def closest(name: str, known: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    by_folded = {candidate.lower(): candidate for candidate in known}
    matches = get_close_matches(name.lower()[:100], by_folded, n=1, cutoff=0.65)
    return by_folded[matches[0]] if matches else None


def listing(names: Iterable[str], most: int = 20) -> str:
    every = list(names)
    return ", ".join(every[:most]) + (f" and {len(every) - most:,} more" if len(every) > most else "")


def shorten(text: str) -> str:
    return text if len(text) <= 40 else text[:37] + "..."


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """A message for a name that is not among `known`, with the likely repair."""
    names = list(known)
    message = f"unknown {what} '{shorten(name)}'"
    if match := closest(name, names):
        return f"{message}; did you mean '{match}'?"
    return f"{message}; choose from {listing(names)}" if names else message
