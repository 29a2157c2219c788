"""The file of `--out`. It is its own record of what is done, so a run can be killed at any moment."""

import json
import os
import sys
from collections import Counter
from collections.abc import Sequence
from typing import Self

from ..errors import RwError
from .tasks import Line, Task


class Logbook:
    """A system's answers are written in order, so their count says where to go on."""

    def __init__(self, path: str, commands: Sequence[str]) -> None:
        self._path = path
        self._commands = commands
        self._written: Counter[tuple[str, str | None]] = Counter()
        self.earlier: Counter[tuple[str, bool | None]] = Counter()  # by status, and whether `=>` held

    def __enter__(self) -> Self:
        try:
            self._file = open(self._path, "a+b")
        except OSError as error:
            raise RwError(
                f"cannot write '{self._path}': {str(error.strerror).lower()}", file=self._path
            ) from None
        try:
            self._lock()
            self._read()
        except BaseException:
            self._file.close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def _lock(self) -> None:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise RwError(f"another run is writing '{self._path}'", file=self._path) from None

    def _read(self) -> None:
        if not os.path.isfile(self._path):
            raise RwError(
                f"'{self._path}' is not a plain file; --json writes to standard output", file=self._path
            )
        self._file.seek(0)
        for number, line in enumerate(self._file, 1):
            if not line.endswith(b"\n") and b'{"line": '.startswith(line[:9]):
                self._file.truncate(self._file.tell() - len(line))  # torn by a kill
                break
            try:
                row = json.loads(line)
                key = row["file"], row["system"]
                if row["status"] != "error" and row["command"] != self._commands[self._written[key]]:
                    raise ValueError
            except (ValueError, LookupError, TypeError, RecursionError):
                message = (
                    f"'{self._path}' holds something other than answers to these questions; name a new file"
                )
                raise RwError(message, number, file=self._path) from None
            self._written[key] += len(self._commands) if row["status"] == "error" else 1
            self.earlier[row["status"], row.get("held")] += 1

    def is_done(self, task: Task) -> bool:
        return self._written[task.file, task.system] >= len(self._commands)

    def add(self, task: Task, lines: list[Line]) -> list[Line]:
        """Write those that are new, and return them."""
        fresh = lines[self._written[task.file, task.system] :]
        self._file.write("".join(f"{line.json}\n" for line in fresh).encode())
        self._file.flush()
        return fresh
