"""Knuth-Bendix completion under shortlex, on one thread. The answer is the number of rules.

rw and libsemigroups are timed from the relations to the convergent system, imports aside. kbprog is timed
from its start until it reports confluence, which is before it writes its files. The peers run with their
defaults, except that kbprog's limit on equations is raised.
"""

import re
import shutil
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import presentations as p
from measure import Case, Measurement, Stopwatch, in_child, run_command
from report import package_version
from word_tools import LIBSEMIGROUPS, for_kbprog, for_libsemigroups, for_rw

from rwlang.runtime.budget import Budget

PRESENTATIONS = {
    "Coxeter A40": p.coxeter_a(40),
    "Coxeter B20": p.coxeter_b(20),
    "Coxeter E8": p.coxeter_e(8),
    "Coxeter E8 reversed": p.coxeter_e(8, reverse=True),
    "Fibonacci F(2,7)": p.fibonacci(2, 7),
    "Fibonacci F(6,5)": p.fibonacci(6, 5),
    "Fibonacci F(7,6)": p.fibonacci(7, 6),
    "PSL(2,29)": p.psl2(29),
    "PSL(2,53)": p.psl2(53),
    "M11": p.mathieu_11(),
    "M12": p.mathieu_12(),
    "(8,7|2,3)": p.coxeter_moser(8, 7, 2, 3),
    "(2,3,7;8)": p.hurwitz(8),
    "Burnside B(2,4)": p.burnside_2_4(),
    "Fibonacci F(3,6)": p.fibonacci(3, 6),
    "Neumann 2": p.neumann(2),
    "Neumann 3": p.neumann(3),
    "two random relators": p.by_relators("BBAbbbaBaaaa", "AABBaBBBB"),
    "three random relators": p.by_relators("ABAbABAbbbaaab", "BBBBBBabbABaBBA", "bbbbabaaaaa"),
    "cyclically presented 7": p.by_relators("aGad", "bAbe", "cBcf", "dCdg", "eDea", "fEfb", "gFgc"),
    "full transformation 5": p.full_transformation(5),
    "full transformation 6": p.full_transformation(6),
    "Jones 28": p.jones(28),
    "rook 7": p.rook(7),
    "partition 5": p.partition(5),
}

KBPROG_MAX_EQUATIONS = 2_000_000


def versions() -> dict[str, str | None]:
    kbprog = "from PATH (it reports no version)" if shutil.which("kbprog") else None
    return {LIBSEMIGROUPS: package_version(LIBSEMIGROUPS), "kbprog": kbprog}


def cases() -> Iterator[Case]:
    found = versions()
    for name, presentation in PRESENTATIONS.items():
        trials = {"rw": in_child(rw, presentation)}
        if found["kbprog"]:
            trials["kbprog"] = partial(kbprog, presentation)
        if found[LIBSEMIGROUPS]:
            trials["libsemigroups"] = in_child(libsemigroups, presentation)
        yield Case(name, trials)


def rw(presentation: p.Presentation, stopwatch: Stopwatch, threads: int = 1) -> int:
    for_rw(p.coxeter_a(2)).run(Budget())  # does the imports
    with stopwatch.running():
        completion = for_rw(presentation)
        completion.run(Budget(threads=threads))
    return len(completion.rules())


def libsemigroups(presentation: p.Presentation, stopwatch: Stopwatch) -> int:
    for_libsemigroups(p.coxeter_a(2)).run()  # does the imports
    with stopwatch.running():
        completion = for_libsemigroups(presentation)
        completion.run()
    return int(completion.number_of_active_rules())


def kbprog(presentation: p.Presentation, limit: float) -> Measurement:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "rws")
        file.write_text(for_kbprog(presentation))
        command = ["kbprog", "-me", str(KBPROG_MAX_EQUATIONS), str(file)]
        run = run_command(command, limit, until="System is confluent")
    if run.status != "finished":
        return run
    count = re.search(r"Halting with (\d+) equations", run.answer)
    return run._replace(answer=count[1]) if count else run._replace(status="failed")
