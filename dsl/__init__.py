"""`rw`, a small language for computing with rewriting systems. The names in `__all__` are the public API."""

from typing import TYPE_CHECKING

from .errors import RwError
from .interpreter import Interpreter
from .result import Result
from .runtime.answer import Undecided
from .runtime.budget import Progress
from .runtime.words.alphabet import Word
from .system import System
from .version import VERSION as __version__

if TYPE_CHECKING:
    from .batch.run import ask_each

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


def __getattr__(name: str) -> object:
    """`ask_each` brings in `multiprocessing`, which a script should not pay for."""
    if name != "ask_each":
        raise AttributeError(f"module 'rwlang' has no attribute '{name}'")
    from .batch.run import ask_each

    return ask_each


def load_ipython_extension(shell: object) -> None:
    """Called by `%load_ext rwlang`."""
    from . import notebook

    notebook.load_ipython_extension(shell)  # type: ignore[arg-type, unused-ignore]
