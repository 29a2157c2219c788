"""A certificate of a convergent system: `rw` from start to exit, first writing it and then checking it.

Writing completes, derives every rule and checks the result once. The answer is the number of rules.
"""

import json
import re
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import presentations as p
from measure import Case, Measurement, run_command
from word_tools import for_kbprog

RW = [sys.executable, "-m", "rwlang", "--json", "--timeout", "off"]
PRESENTATIONS = {"M11": p.mathieu_11()}


def versions() -> dict[str, str | None]:
    return {}


def cases() -> Iterator[Case]:
    with tempfile.TemporaryDirectory() as folder:
        for name, presentation in PRESENTATIONS.items():
            source, certificate = Path(folder, f"{name}.rws"), Path(folder, f"{name}.json")
            source.write_text(for_kbprog(presentation))
            yield Case(f"{name}, written", {"rw": partial(write, source, certificate)})
            yield Case(f"{name}, checked", {"rw": partial(check, source, certificate)})


def write(source: Path, certificate: Path, limit: float) -> Measurement:
    run = run_command([*RW, str(source), "-e", f'complete; certify "{certificate}"'], limit)
    if run.status != "finished":
        return run
    return run._replace(answer=str(json.loads(run.answer.splitlines()[-2])["value"]))


def check(source: Path, certificate: Path, limit: float) -> Measurement:
    if not certificate.exists() and (run := write(source, certificate, limit)).status != "finished":
        return run
    run = run_command([*RW, "--check", str(certificate)], limit)
    count = re.search(r"has ([\d,]+) rules", run.answer)
    return run._replace(answer=count[1].replace(",", "")) if count else run
