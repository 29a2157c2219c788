"""`rw`, a small language for computing with rewriting systems. The names in `__all__` are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING

from .version import VERSION as __version__

if TYPE_CHECKING:
    from .batch.run import ask_each
    from .errors import RwError
    from .interpreter import Interpreter
    from .result import Result
    from .runtime.answer import Undecided
    from .runtime.budget import Progress
    from .runtime.words.alphabet import Word
    from .system import System

__all__ = [
    "Interpreter",
    "Progress",
    "Result",
    "RwError",
    "System",
    "Undecided",
    "Word",
    "__version__",
    "ask_each",
]

# Each is imported when it is first used, so that the command pays only for what it needs.
_HOMES = {
    "Interpreter": ".interpreter",
    "Progress": ".runtime.budget",
    "Result": ".result",
    "RwError": ".errors",
    "System": ".system",
    "Undecided": ".runtime.answer",
    "Word": ".runtime.words.alphabet",
    "ask_each": ".batch.run",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'rwlang' has no attribute '{name}'")
        return getattr(import_module(_HOMES[name], __name__), name)

    def __dir__() -> list[str]:
        return [*globals(), *_HOMES]


def load_ipython_extension(shell: object) -> None:
    """Called by `%load_ext rwlang`."""
    from . import notebook

    notebook.load_ipython_extension(shell)  # type: ignore[arg-type, unused-ignore]
