"""The certificate checker. It imports only the standard library, and never searches. See docs/proofs.md."""

from .claims import FORMAT, VERSION, check
from .reading import Rejected

__all__ = ["FORMAT", "VERSION", "Rejected", "check"]
