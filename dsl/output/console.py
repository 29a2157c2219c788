"""Writes results for a person or a program."""

import os
from typing import TextIO

from ..errors import RwError
from ..result import Result
from .json import dumps, error_fields
from .text import error_lines

DIM, RED, YELLOW = "2", "31", "33"


def paint(text: str, colour: str, stream: TextIO) -> str:
    plain = not stream.isatty() or os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return text if plain else f"\x1b[{colour}m{text}\x1b[0m"


class Console:
    """Plain text. A terminal also gets colour and each answer's method; a pipe gets the answers alone."""

    def __init__(self, out: TextIO, err: TextIO) -> None:
        self.out = out
        self.err = err

    def echo(self, statement: str) -> None:
        if self.out.isatty():
            print(paint(f"> {statement}", DIM, self.out), file=self.out, flush=True)

    def trace(self, line: str) -> None:
        print(paint(f"  {line}", DIM, self.out), file=self.out)

    def warn(self, message: str) -> None:
        print(paint(f"warning: {message}", YELLOW, self.err), file=self.err, flush=True)

    def result(self, result: Result) -> None:
        text = str(result)
        print(paint(text, YELLOW, self.out) if result.status == "unknown" else text, file=self.out)
        if result.method and self.out.isatty():
            print(paint(f"  by {result.method}, {result.seconds:.2g} s", DIM, self.out), file=self.out)
        self.out.flush()
        if result.held is False:
            message = f"line {result.line}: expected {result.expected}, but got {text.splitlines()[0][:200]}"
            print(paint(message, RED, self.err), file=self.err, flush=True)

    def error(self, error: RwError) -> None:
        first, *rest = error_lines(error)
        self.out.flush()
        print(paint(first, RED, self.err), *rest, sep="\n", file=self.err, flush=True)


class JsonConsole(Console):
    """One object a line on standard output, and nothing else there."""

    def echo(self, statement: str) -> None:
        pass

    def trace(self, line: str) -> None:
        print(line, file=self.err)

    def result(self, result: Result) -> None:
        print(dumps(result.to_json()), file=self.out, flush=True)

    def error(self, error: RwError) -> None:
        print(dumps(error_fields(error)), file=self.out, flush=True)
