"""`rw`, a small language for computing with rewriting systems. The names in `__all__` are the public API."""

from .errors import RwError
from .interpreter import Interpreter
from .result import Result
from .runtime.answer import Undecided
from .runtime.words.alphabet import Word
from .system import System
from .version import VERSION as __version__

__all__ = ["Interpreter", "Result", "RwError", "System", "Undecided", "Word", "__version__"]
