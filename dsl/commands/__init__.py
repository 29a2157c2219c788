"""The commands. A new one is one decorated function in one of these modules."""

from . import completion, manual, pictures, scope, transfer, workspace  # noqa: F401
from .registry import COMMANDS, Call, Command

__all__ = ["COMMANDS", "Call", "Command"]
