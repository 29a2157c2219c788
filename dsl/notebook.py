"""`%%rw` and `%rw` for IPython and Jupyter."""

import sys
import threading
from contextlib import nullcontext
from functools import partial
from typing import Any

from . import syntax as s
from .errors import RwError
from .evaluator import Evaluator
from .interrupts import Interrupts
from .output.console import disappointment
from .output.text import error_lines
from .result import Result
from .settings import Settings, default_memory
from .source import Source


class Stopped(Exception):
    """Fails the cell, so that "run all" goes no further. IPython shows the message in a traceback's place."""

    def _render_traceback_(self) -> list[str]:
        return str(self).split("\n")


class Notebook:
    """The state that one shell's cells share. As at the prompt, there is no timeout until one is set."""

    def __init__(self) -> None:
        self._interrupts = Interrupts()
        self._evaluator = evaluator = Evaluator(Settings(timeout=None, max_memory=default_memory()))
        evaluator.cancel = self._interrupts
        evaluator.trace = lambda line: print(f"  {line}")
        evaluator.warn = lambda message: print(f"warning: {message}", file=sys.stderr)
        draw = evaluator.commands["draw"]
        evaluator.commands["draw"] = draw._replace(function=partial(draw.function, inline=True))

    def run(self, line: str, cell: str = "") -> None:
        """The text on the magic's own line runs first."""
        in_full = line.split()[:1] == ["--all"]
        try:
            for text in (line.replace("--all", " " * 5, 1) if in_full else line, cell):
                for statement in self._evaluator.parse(Source(text)):
                    self._execute(statement, in_full)
        except RwError as error:
            raise Stopped("\n".join(error_lines(error))) from None
        except KeyboardInterrupt:
            raise Stopped("interrupted") from None

    def _execute(self, statement: s.Statement, in_full: bool) -> None:
        # Only the main thread receives signals.
        listening = threading.current_thread() is threading.main_thread()
        with self._interrupts.deferred() if listening else nullcontext():
            result = self._evaluator.execute(statement)
        if result is not None:
            _show(result, in_full)
        if listening and self._interrupts.is_set():
            raise Stopped("interrupted; the work so far is kept")
        if result is not None and result.held is False:
            raise Stopped(disappointment(result))


def _show(result: Result, in_full: bool) -> None:
    from IPython.display import publish_display_data

    forms = result._repr_mimebundle_()
    if in_full and "text/html" in forms:
        forms = {"text/plain": str(result)}
    publish: Any = publish_display_data
    publish(forms)


def load_ipython_extension(shell: Any) -> None:
    """What `%load_ext rwlang` calls."""
    from IPython.core.magic import no_var_expand

    notebook = Notebook()

    def rw(line: str, cell: str = "") -> None:
        """Run rw statements. Systems, settings and completions last from cell to cell.

        `%%rw --all` prints long lists whole.
        """
        notebook.run(line, cell)

    # Braces and dollars belong to the language, not to Python.
    shell.register_magic_function(no_var_expand(rw), "line_cell", "rw")
