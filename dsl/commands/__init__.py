"""The commands. A new one is one decorated function in one of these modules."""

from . import completion, manual, pictures, rewriting, scope, termination, transfer, unification, workspace  # noqa: F401
from .registry import COMMANDS, Call, Command

__all__ = ["COMMANDS", "Call", "Command"]
