"""The prompt."""

import sys

from ..errors import RwError
from ..layout import Unfinished
from ..runner import Runner
from ..source import Source


def interact(runner: Runner) -> None:
    from prompt_toolkit import PromptSession

    read = PromptSession[str]().prompt if sys.stdin.isatty() else input
    text = ""
    while True:
        try:
            text += read("... " if text else "rw> ") + "\n"
            runner.run(runner.evaluator.parse(Source(text)))
        except Unfinished:
            continue
        except RwError as error:
            runner.console.error(error)
        except KeyboardInterrupt:
            pass
        except EOFError:
            return
        text = ""
