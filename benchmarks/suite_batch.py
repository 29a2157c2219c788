"""`rw --each -e size` on one file of trivial systems, with one worker, from start to exit.

The work is next to nothing, so the time for each system is overhead. The memory is that of the largest process.
"""

import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from measure import Case, Measurement, run_command


def versions() -> dict[str, str | None]:
    return {}


def cases() -> Iterator[Case]:
    for count in (1_000, 10_000):
        yield Case(f"{count:,} systems", {"rw": partial(each, count)})


def each(count: int, limit: float) -> Measurement:
    with tempfile.TemporaryDirectory() as folder:
        systems, out = Path(folder, "systems.rw"), Path(folder, "out.jsonl")
        systems.write_text("".join(f"monoid M{n} = <a, b | a^{n % 5 + 1}, b = a>\n" for n in range(count)))
        command = [sys.executable, "-m", "rwlang", "--each", str(systems), "-e", "size", "--jobs", "1"]
        return run_command([*command, "--out", str(out)], limit)
