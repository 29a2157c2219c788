"""A list that only grows, and is copied in constant time."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Generic, Self, TypeVar

T = TypeVar("T")


class Log(Generic[T]):
    """Copies share one list, and each sees the start of it that is its own."""

    def __init__(self) -> None:
        self._items: list[T] = []
        self._length = 0

    def copy(self) -> "Log[T]":
        twin: Log[T] = Log()
        twin._items, twin._length = self._items, self._length
        return twin

    def __iadd__(self, items: Iterable[T]) -> Self:
        added = list(items)
        if len(self._items) > self._length:  # another copy has grown
            self._items = self._items[: self._length]
        self._items += added
        self._length += len(added)
        return self

    def __iter__(self) -> Iterator[T]:
        return islice(self._items, self._length)

    def __len__(self) -> int:
        return self._length
