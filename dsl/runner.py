"""Runs scripts in a terminal: results go to a console, and add up to an exit code."""

from collections.abc import Iterable
from enum import IntEnum

from . import syntax as s
from .errors import Failure, RwError
from .evaluator import Evaluator
from .interrupts import Interrupts
from .journal import Journal
from .output.console import Console
from .output.terminal import is_capable
from .result import Result


class Exit(IntEnum):
    OK = 0
    FAILED = 1
    WRONG_INPUT = 2
    UNKNOWN = 3
    INTERRUPTED = 130


def worst(codes: Iterable[Exit]) -> Exit:
    precedence = [Exit.OK, Exit.UNKNOWN, Exit.FAILED, Exit.WRONG_INPUT, Exit.INTERRUPTED]
    return max(codes, key=precedence.index, default=Exit.OK)


def exit_code(result: Result) -> Exit:
    if result.held is not None:
        return Exit.OK if result.held else Exit.FAILED
    return Exit.OK if result.status == "ok" else Exit.UNKNOWN


class Runner:
    def __init__(self, evaluator: Evaluator, console: Console) -> None:
        self.evaluator = evaluator
        self.console = console
        self._interrupts = Interrupts()
        evaluator.cancel = self._interrupts
        evaluator.trace = console.trace
        evaluator.warn = console.warn
        evaluator.write_out = console.prepare
        self.journal = evaluator.journal = Journal()
        if is_capable(console.err):
            evaluator.progress = console.live.show

    def run(self, statements: Iterable[s.Statement], echo: bool = False) -> Exit:
        """Stops at wrong input, at Ctrl-C and at `quit`."""
        code = Exit.OK
        for statement in statements:
            if statement.place.source.path is not None or (echo and isinstance(statement, s.Request)):
                self.console.echo(statement.place.text)
            code = worst([code, self._execute(statement)])
            if code in (Exit.WRONG_INPUT, Exit.INTERRUPTED) or self.journal.closed:
                break
        return code

    def _execute(self, statement: s.Statement) -> Exit:
        code = Exit.WRONG_INPUT
        try:
            with self._interrupts.deferred():
                try:
                    result = self.evaluator.execute(statement)
                finally:
                    self.console.live.clear()
            if result is not None:
                self.console.result(result)
            code = Exit.OK if result is None else exit_code(result)
        except RwError as error:
            self.console.error(error)
        except OSError:
            raise  # the console itself has failed
        except Exception as error:
            self.console.error(Failure.of(error, statement.place.line, statement.place.source.path))
        return Exit.INTERRUPTED if self._interrupts.is_set() else code
