"""What `set` changes."""

import math
import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from .errors import Mistake

_OFF = ("off", "none")


class Settings(NamedTuple):
    timeout: float | None = 60.0
    max_rules: int | None = None
    max_memory: int | None = None
    threads: int = 1
    trace: bool = False

    def checked(self) -> "Settings":
        """For values that a host passes in."""
        if self.timeout is not None and not (isinstance(self.timeout, int | float) and self.timeout > 0):
            raise ValueError("timeout is a positive number of seconds, or None")
        for name in ("max_rules", "max_memory"):
            if (value := getattr(self, name)) is not None and not (isinstance(value, int) and value >= 0):
                raise ValueError(f"{name} is a whole number, or None")
        if not (isinstance(self.threads, int) and 1 <= self.threads <= 1024):
            raise ValueError("threads is a whole number from 1 to 1024")
        return self


@cache
def default_memory() -> int:
    """Half of the least of the machine's memory, its container's, and the cap on this process."""
    caps = []
    if sys.platform != "win32":
        import resource

        caps.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
        caps += (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    for path in ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError), open(path, "rb") as file:
            caps.append(int(file.read()))
    return min((cap for cap in caps if cap > 0), default=2**33) // 2


def seconds(text: str) -> float | None:
    if text in _OFF:
        return None
    if re.fullmatch(r"([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?\s*s?", text):
        value = float(text.removesuffix("s"))
        if 0 < value < math.inf:
            return value
    raise Mistake("a timeout is a positive number of seconds, or 'off'")


def rule_count(text: str) -> int | None:
    if text in _OFF:
        return None
    if not re.fullmatch("[0-9]{1,18}", text):
        raise Mistake("max_rules is a whole number, or 'off'")
    return int(text)


def memory(text: str) -> int | None:
    if text in _OFF:
        return None
    match = re.fullmatch(r"([0-9]{1,6}(?:\.[0-9]+)?)\s*([kmgt])(?:i?b)?", text)
    if match is None or not float(match[1]):
        raise Mistake("max_memory is a size such as 500M or 4G, or 'off'")
    return int(float(match[1]) * 1024 ** ("kmgt".index(match[2]) + 1))


def thread_count(text: str) -> int:
    if not re.fullmatch("[0-9]{1,4}", text) or not 1 <= int(text) <= 1024:
        raise Mistake("threads is a whole number from 1 to 1024")
    return int(text)


def switch(text: str) -> bool:
    if text not in ("on", "off"):
        raise Mistake("trace is 'on' or 'off'")
    return text == "on"


READERS: dict[str, Callable[[str], Any]] = {
    "timeout": seconds,
    "max_rules": rule_count,
    "max_memory": memory,
    "threads": thread_count,
    "trace": switch,
}
