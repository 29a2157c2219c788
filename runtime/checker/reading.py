"""JSON that knows its place, so that every refusal can name one."""

import json
from collections.abc import Callable, Collection, Sequence
from contextvars import ContextVar
from typing import Any

# Reading a number costs the square of its length, and cannot be interrupted.
MOST_DIGITS = 100_000
# A letter is held as a code point.
MOST_NAMES = 1_000_000

PULSE: ContextVar[Callable[[], None]] = ContextVar("pulse")


def pulse() -> None:
    """Called in every long loop, so that the host can stop a check by raising."""
    PULSE.get()()


class Rejected(Exception):
    """`place` is a JSON path, or a line and column."""

    def __init__(self, place: str, reason: str) -> None:
        super().__init__(place, reason)
        self.place = place
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.place}: {self.reason}"


class Node:
    __slots__ = ("_key", "_parent", "value")

    def __init__(self, value: Any, parent: "Node | None" = None, key: str | int = "") -> None:
        self.value = value
        self._parent = parent
        self._key = key

    @property
    def path(self) -> str:
        if self._parent is None:
            return "$"
        return self._parent.path + (f"[{self._key}]" if isinstance(self._key, int) else f".{self._key}")

    def need(self, condition: object, reason: str) -> None:
        if not condition:
            raise Rejected(self.path, reason)

    def __getitem__(self, name: str) -> "Node":
        self.need(type(self.value) is dict, "expected an object")
        self.need(name in self.value, f'the field "{name}" is missing')
        return Node(self.value[name], self, name)

    def fields(self, *names: str) -> list["Node"]:
        """An object with these fields and no other."""
        found = [self[name] for name in names]
        for name in self.value:
            if name not in names:
                raise Rejected(self.path, f"unknown field {json.dumps(name[:40])}")
        return found

    def items(self, count: int | None = None) -> list["Node"]:
        self.need(type(self.value) is list, "expected a list")
        if count is not None and len(self.value) != count:
            raise Rejected(self.path, f"expected a list of {count}")
        return [Node(item, self, index) for index, item in enumerate(self.value)]

    def integer(self, least: int | None = 0, below: int | None = None) -> int:
        self.need(type(self.value) is int, "expected an integer")
        if least is not None and self.value < least:
            raise Rejected(self.path, f"expected at least {least}")
        if below is not None and self.value >= below:
            raise Rejected(self.path, f"expected a number below {below}")
        return int(self.value)

    def integers(
        self, least: int | None = 0, below: int | None = None, count: int | None = None
    ) -> list[int]:
        pulse()
        return [item.integer(least, below) for item in self.items(count)]

    def word(self, letters: int) -> str:
        """A list of letter numbers, as the string with those code points."""
        return "".join(map(chr, self.integers(0, letters)))

    def flag(self) -> bool:
        self.need(type(self.value) is bool, "expected true or false")
        return bool(self.value)

    def choice(self, names: Collection[str]) -> str:
        if type(self.value) is not str or self.value not in names:
            raise Rejected(self.path, f"expected {' or '.join(map(json.dumps, names))}")
        return self.value

    def names(self) -> list[str]:
        for item in self.items():
            item.need(type(item.value) is str, "expected a string")
        self.need(len(set(self.value)) == len(self.value), "a name occurs twice")
        self.need(len(self.value) <= MOST_NAMES, "there are over a million names")
        return list(self.value)


def _object(pairs: Sequence[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise Rejected("$", "an object has a field twice")
    return fields


def parse(data: bytes) -> Node:
    if b"0" * (MOST_DIGITS + 1) in data.translate(bytes.maketrans(b"123456789", b"0" * 9)):
        raise Rejected("$", f"a number has over {MOST_DIGITS:,} digits")
    try:
        return Node(json.loads(data.decode(), object_pairs_hook=_object))
    except UnicodeDecodeError as error:
        raise Rejected(f"byte {error.start}", "this is not UTF-8") from None
    except json.JSONDecodeError as error:
        reason = "the file is cut short" if error.pos >= len(error.doc.rstrip()) else "this is not JSON"
        raise Rejected(f"line {error.lineno}, column {error.colno}", f"{reason} ({error.msg})") from None
    except RecursionError:
        raise Rejected("$", "lists are nested too deeply") from None
    except ValueError:
        raise Rejected("$", "a number has more digits than this Python is set to read") from None
