"""The prompt."""

import sys
from collections.abc import Callable

from .. import syntax as s
from ..errors import Failure, RwError
from ..evaluator import Evaluator
from ..layout import Unfinished
from ..parser import parse
from ..runner import Runner
from ..source import Source
from ..version import VERSION


def is_unfinished(text: str, evaluator: Evaluator) -> bool:
    """Whether the text ends inside a statement or block."""
    try:
        parse(Source(text), evaluator.commands)
    except Exception as error:  # any other is reported when the text is run
        return isinstance(error, Unfinished)
    return False


def interact(runner: Runner) -> None:
    evaluator = runner.evaluator
    read: Callable[[], str]
    if sys.stdin is not None and sys.stdin.isatty():
        from .editor import Editor

        editor = Editor(evaluator, runner.console.beside)
        read, evaluator.confirm = editor.read, editor.confirm
        runner.console.remark(f"rw {VERSION}. Type 'help' to begin; Tab completes, Ctrl-D leaves.")
    else:

        def read() -> str:
            return _read_piped(evaluator)

    while not runner.journal.closed:
        try:
            text = read()
            statements = _parse(text, evaluator)
            # After a pasted script, each answer needs its question above it.
            questions = sum(isinstance(statement, s.Request) for statement in statements)
            runner.run(statements, echo=questions > 1 and "\n" in text.strip())
        except RwError as error:
            runner.console.error(error)
        except KeyboardInterrupt:
            pass
        except EOFError:
            return


def _parse(text: str, evaluator: Evaluator) -> list[s.Statement]:
    """A failure here costs the line, and not the work done so far."""
    try:
        return evaluator.parse(Source(text))
    except RwError:
        raise
    except Exception as error:
        raise Failure.of(error) from None


def _read_piped(evaluator: Evaluator) -> str:
    text = ""
    while sys.stdin is not None and (line := sys.stdin.buffer.readline()):
        text += line.decode(errors="replace")
        if not is_unfinished(text, evaluator):
            break
    if not text:
        raise EOFError
    return text
