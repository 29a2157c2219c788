"""Writes results for a person or a program."""

from typing import TextIO

from ..errors import RwError
from ..result import Result
from .json import chunks, dumps, error_fields
from .terminal import DIM, RED, YELLOW, LiveLine, abridge, paint, width, wrap
from .text import error_lines


def disappointment(result: Result, text: str | None = None) -> str:
    """What to say of an expectation that did not hold. `text` is the result's, where that is at hand."""
    got = (text or str(result)).partition("\n")[0][:200]
    return f"line {result.line}: expected {result.expected}, but got {got}"


class Console:
    """Plain text. A terminal also gets colour and each answer's method; a pipe gets the answers alone."""

    def __init__(self, out: TextIO, err: TextIO) -> None:
        self.out = out
        self.err = err
        self.live = LiveLine(err)
        self._prepared: list[str] = []

    @property
    def beside(self) -> TextIO:
        """Where the prompt and remarks go, so that they stay out of a pipe or file of answers."""
        return self.out if self.out.isatty() else self.err

    def remark(self, text: str) -> None:
        print(paint(wrap(text, width(self.beside)), DIM, self.beside), file=self.beside, flush=True)

    def echo(self, statement: str) -> None:
        if self.out.isatty():
            print(paint(f"> {statement}", DIM, self.out), file=self.out, flush=True)

    def trace(self, line: str) -> None:
        self.live.clear()
        print(paint(f"  {line}", DIM, self.out), file=self.out)

    def warn(self, message: str) -> None:
        self.live.clear()
        print(paint(f"warning: {message}", YELLOW, self.err), file=self.err, flush=True)

    def prepare(self, result: Result) -> None:
        """Make the text that `result` will print. This may meet a limit, and printing must not."""
        self._prepared = [str(result)]

    def result(self, result: Result) -> None:
        text = shown = self._prepared.pop()
        cut = False
        if self.out.isatty() and (result.command in ("help", "systems") or result.status == "unknown"):
            shown = wrap(text, width(self.out))
        elif self.out.isatty() and result.command != "more":
            shown = abridge(text, width(self.out))
            cut = shown != text
        print(paint(shown, YELLOW, self.out) if result.status == "unknown" else shown, file=self.out)
        if cut:
            self.remark("  cut short; 'more' prints it all")
        if result.method and self.out.isatty() and result.command != "more":
            print(paint(f"  by {result.method}, {result.seconds:.2g} s", DIM, self.out), file=self.out)
        self.out.flush()
        if result.held is False:
            print(paint(disappointment(result, text), RED, self.err), file=self.err, flush=True)

    def error(self, error: RwError) -> None:
        first, *rest = error_lines(error)
        self.out.flush()
        if self.err.isatty():
            first = wrap(first, width(self.err))
        print(paint(first, RED, self.err), *rest, sep="\n", file=self.err, flush=True)


class JsonConsole(Console):
    """One object a line on standard output, and nothing else there."""

    @property
    def beside(self) -> TextIO:
        return self.err

    def echo(self, statement: str) -> None:
        pass

    def trace(self, line: str) -> None:
        self.live.clear()
        print(line, file=self.err)

    def prepare(self, result: Result) -> None:
        self._prepared = chunks(result._unconverted())

    def result(self, result: Result) -> None:
        line, self._prepared = self._prepared, []
        self.out.writelines(line)
        print(file=self.out, flush=True)

    def error(self, error: RwError) -> None:
        print(dumps(error_fields(error)), file=self.out, flush=True)
