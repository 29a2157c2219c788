"""What a question ends in: a proved value, or the reason that there is none."""

from collections.abc import Mapping, Sequence
from typing import Final, Generic, Literal, TypeAlias, TypeVar

T_co = TypeVar("T_co", covariant=True)

INFINITE: Final = "infinite"
Count: TypeAlias = int | Literal["infinite"]


class Answer(Generic[T_co]):
    """A proved value and the method that proved it.

    `evidence` is the witness, for programs; `notes` tell it to a person, a line each.
    """

    def __init__(
        self,
        value: T_co,
        method: str,
        evidence: Mapping[str, object] | None = None,
        notes: Sequence[object] = (),
    ) -> None:
        self.value = value
        self.method = method
        self.evidence = evidence or {}
        self.notes = notes

    def __repr__(self) -> str:
        return f"Answer({self.value!r}, {self.method!r})"


class Undecided(Exception):
    """No proof was found either way. `reason` says why, and what to try."""

    def __init__(self, reason: str, evidence: Mapping[str, object] | None = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.evidence = evidence or {}
