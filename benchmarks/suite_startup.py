"""A one-line script from start to exit, beside an interpreter that does nothing."""

import platform
import sys
import sysconfig
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from measure import Case, Measurement, run_command

SCRIPT = "monoid S3 = <a, b | a^2, b^3, (ab)^2>; size => 6"


def versions() -> dict[str, str | None]:
    return {"python": platform.python_version()}


def cases() -> Iterator[Case]:
    rw = [str(Path(sysconfig.get_path("scripts"), "rw")), "-e", SCRIPT]
    bare = [sys.executable, "-c", "pass"]
    yield Case("size of S3", {"rw": partial(warm, rw), "python": partial(warm, bare)})


def warm(command: list[str], limit: float) -> Measurement:
    """The second of two runs, so that caches are filled. The exit code vouches for the answer."""
    run_command(command, limit)
    run = run_command(command, limit)
    return run._replace(answer="") if run.status == "finished" else run
