"""The commands. A new one is one decorated function in one of these modules."""

from . import (  # noqa: F401
    certify,
    completion,
    explain,
    manual,
    maps,
    pictures,
    rewriting,
    scope,
    sets,
    structure,
    termination,
    transfer,
    unification,
    workspace,
)
from .registry import COMMANDS, Call, Command

__all__ = ["COMMANDS", "Call", "Command"]
