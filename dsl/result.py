"""What a command gives back."""

from functools import cached_property
from typing import Any, Literal

from .output.json import plain
from .output.text import result_lines
from .runtime.answer import Answer, Undecided


class Result:
    """One command's outcome. Its attributes are the fields of `rw --json`, with the same values."""

    def __init__(
        self,
        line: int,
        command: str,
        system: str | None,
        outcome: Answer[object] | Undecided,
        seconds: float,
        expected: str | None = None,
        held: bool | None = None,
    ) -> None:
        self.line = line
        self.command = command
        self.system = system
        self.seconds = seconds
        self.expected = expected
        self.held = held
        self._outcome = outcome
        self.status: Literal["ok", "unknown"] = "ok" if isinstance(outcome, Answer) else "unknown"
        self.method = (outcome.method or None) if isinstance(outcome, Answer) else None
        self.reason = outcome.reason if isinstance(outcome, Undecided) else None

    @cached_property
    def value(self) -> Any:
        return plain(self._outcome.value) if isinstance(self._outcome, Answer) else None

    @cached_property
    def evidence(self) -> Any:
        return plain(self._outcome.evidence) or None

    def to_json(self) -> dict[str, Any]:
        return self._fields(self.value, self.evidence)

    def _fields(self, value: object, evidence: object) -> dict[str, Any]:
        always = {"line": self.line, "command": self.command, "system": self.system, "status": self.status}
        where_present = {
            "method": self.method,
            "reason": self.reason,
            "evidence": evidence,
            "expected": self.expected,
            "held": self.held,
            "seconds": self.seconds,
        }
        return {**always, "value": value} | {name: it for name, it in where_present.items() if it is not None}

    def _unconverted(self) -> dict[str, Any]:
        """The fields of `to_json`, for `output.json` to write without a copy of a long answer."""
        outcome = self._outcome
        return self._fields(outcome.value if isinstance(outcome, Answer) else None, outcome.evidence or None)

    def __bool__(self) -> bool:
        """False for a proved "no". An unknown result is neither true nor false, and raises `Undecided`."""
        if isinstance(self._outcome, Undecided):
            raise Undecided(self._outcome.reason)
        return self._outcome.value is not False

    def __str__(self) -> str:
        return "\n".join(result_lines(self._outcome))

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        """How IPython and Jupyter show it."""
        from .output.rich import bundle

        return bundle(self._outcome, self.command)

    def __repr__(self) -> str:
        return f"<Result {self.command}: {str(self).partition(chr(10))[0][:200]}>"
