from collections.abc import Callable, Sequence
from typing import TypeAlias

# Called during long work with the bytes about to be allocated. It raises to stop the work.
_Guard: TypeAlias = Callable[[int], None]

MAX_ALPHABET: int

class WordTooLong(Exception): ...

class WordCompletion:
    def __init__(
        self,
        letters: int,
        relations: Sequence[tuple[str, str]],
        ordering: str,
        values: Sequence[int],
        invertible: Sequence[int],
        /,
    ) -> None: ...
    def run(self, seconds: float, max_rules: int, guard: _Guard, /) -> None: ...
    def status(self) -> tuple[bool, int, int]: ...
    def rules(self) -> list[tuple[str, str]]: ...
    def reduce(self, word: str, guard: _Guard, /) -> str: ...
