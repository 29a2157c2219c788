"""Completion of commutative monoids, on one thread, beside Singular's `std` on the same binomials.

The answer is the number of rules and a checksum of the whole reduced system. rw is timed from the relations
to the sorted rules in Python, imports aside. Singular is timed by its own clock around `std` alone, asked for
the reduced basis, once in characteristic 32003 with its default strategy and once in characteristic 2 without
sugar. Neither is always the faster; the last column takes the better of the two.
"""

import re
import shutil
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

import binomials as b
from measure import Case, Measurement, Stopwatch, in_child, run_command

from rwlang.runtime.budget import Budget
from rwlang.runtime.commutative.completion import ballantyne_lankford
from rwlang.runtime.commutative.vectors import Ordering, Rule

PRESENTATIONS = {
    "tables 3x3x4": b.tables(3, 3, 4),
    "adjacent minors 4x6": b.adjacent_minors(4, 6),
    "Petri net 16": b.petri_net(16, 13, seed=2),
    "code [22,11]": b.binary_code(22, 11, seed=1),
    "code [23,11]": b.binary_code(23, 11, seed=1),
    "sparse 7": b.sparse(7, 6, top=9, seed=4),
    "homogeneous 9": b.homogeneous(9, 8, degree=7, seed=1),
    "cyclic 13": b.cyclic(13, [0, 2, 3], [1, 7]),
    "knapsack 9": b.knapsack(9, 10_000, 32_000, seed=1),
    "lattice 10": b.lattice(10, 6, top=3, seed=1),
    "Mayr-Meyer 1, base 10": b.mayr_meyer(1, 10, "degrevlex"),
    "Mayr-Meyer 2, base 2": b.mayr_meyer(2, 2, "lex"),
}

# For the threads suite: each takes over half a second on one thread, which none of the above does.
LONG = {
    "adjacent minors 5x6": b.adjacent_minors(5, 6),
    "code [28,13]": b.binary_code(28, 13, seed=1),
    "sparse 8": b.sparse(8, 7, top=9, seed=4),
    "knapsack 12": b.knapsack(12, 100_000, 320_000, seed=1),
    "Mayr-Meyer 2, base 4": b.mayr_meyer(2, 4, "lex"),
}

# The characteristic, and the options for `std`.
SETTINGS = {"Singular": (32003, "redSB, redTail"), "Singular notSugar": (2, "redSB, redTail, notSugar")}
SINGULAR = ("Singular", "--quiet", "--no-rc", "--no-tty", "--ticks-per-sec=1000000")
SINGULAR_ORDERS = {"deglex": "Dp", "degrevlex": "dp", "lex": "lp", "weighted": "Wp({weights})"}
PROGRAM = """
ring R = {characteristic}, (x(1..{letters})), {order};
option({options});
ideal I = {binomials};
int started = rtimer;
ideal G = std(I);
print(rtimer - started);
for (int i = 1; i <= size(G); i++) {{ print(string(leadexp(G[i][1])) + " " + string(leadexp(G[i][2]))); }}
quit;
"""


def versions() -> dict[str, str | None]:
    if not shutil.which(SINGULAR[0]):
        return {"Singular": None}
    return {"Singular": run_command([SINGULAR[0], "--dump-versiontuple"], 10).answer}


def cases() -> Iterator[Case]:
    settings = SETTINGS if shutil.which(SINGULAR[0]) else {}
    for name, presentation in PRESENTATIONS.items():
        peers = {peer: partial(singular, for_singular(presentation, *how)) for peer, how in settings.items()}
        yield Case(name, {"rw": in_child(rw, presentation), **peers})


def rw(presentation: b.Binomials, stopwatch: Stopwatch, threads: int = 1) -> str:
    def complete(given: b.Binomials) -> list[Rule]:
        completion = ballantyne_lankford(given.relations, Ordering.named(given.order, given.weights))
        completion.run(Budget(threads=threads))
        return completion.rules()

    complete(b.adjacent_minors(2, 2))  # does the imports
    with stopwatch.running():
        rules = complete(presentation)
    return summary(rules)


def singular(program: str, limit: float) -> Measurement:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "program")
        file.write_text(program)
        run = run_command([*SINGULAR, str(file)], limit)
    if run.status != "finished":
        return run
    # Singular reports an error and carries on, so its exit code says nothing.
    if not re.fullmatch(r"\d+(\n[\d,]+ [\d,]+)*", run.answer):
        return run._replace(status="failed", answer=run.answer[:200])
    microseconds, *lines = run.answer.splitlines()
    sides = [tuple(map(int, side.split(","))) for line in lines for side in line.split()]
    return run._replace(seconds=int(microseconds) / 1e6, answer=summary(zip(sides[::2], sides[1::2])))


def for_singular(presentation: b.Binomials, characteristic: int, options: str) -> str:
    def monomial(w: b.Vector) -> str:
        return "*".join(f"x({i})^{exponent}" for i, exponent in enumerate(w, 1) if exponent) or "1"

    return PROGRAM.format(
        characteristic=characteristic,
        options=options,
        letters=len(presentation.weights),
        order=SINGULAR_ORDERS[presentation.order].format(weights=",".join(map(str, presentation.weights))),
        binomials=",\n".join(f"{monomial(u)} - {monomial(v)}" for u, v in presentation.relations),
    )


def summary(rules: Iterable[Rule]) -> str:
    ordered = sorted(rules)
    return f"{len(ordered)} #{zlib.crc32(repr(ordered).encode()):08x}"
