"""The number of elements of a finite group or monoid, on one thread.

rw is asked for the size and picks its own method. libsemigroups runs Todd-Coxeter with the HLT strategy,
Todd-Coxeter with Felsch's, and Knuth-Bendix, each with its defaults, and the fastest on each case counts.
Both are timed from the relations to the number, imports aside.
"""

from collections.abc import Iterator
from functools import partial

import presentations as p
from measure import Case, Measurement, Stopwatch, in_child
from report import package_version
from word_tools import LIBSEMIGROUPS, for_libsemigroups, libsemigroups_presentation

from rwlang.runtime.budget import Budget

PRESENTATIONS = {
    "Coxeter E6": p.coxeter_e(6),
    "Coxeter B12": p.coxeter_b(12),
    "Fibonacci F(2,7)": p.fibonacci(2, 7),
    "PSL(2,53)": p.psl2(53),
    "M12": p.mathieu_12(),
    "(8,7|2,3)": p.coxeter_moser(8, 7, 2, 3),
    "full transformation 6": p.full_transformation(6),
    "Jones 12": p.jones(12),
    "rook 7": p.rook(7),
    "partition 5": p.partition(5),
}

METHODS = ("hlt", "felsch", "knuth_bendix")


def versions() -> dict[str, str | None]:
    return {LIBSEMIGROUPS: package_version(LIBSEMIGROUPS)}


def cases() -> Iterator[Case]:
    found = versions()
    for name, presentation in PRESENTATIONS.items():
        trials = {"rw": in_child(rw, presentation)}
        if found[LIBSEMIGROUPS]:
            trials["libsemigroups"] = partial(best_method, presentation)
        yield Case(name, trials)


def rw(presentation: p.Presentation, stopwatch: Stopwatch) -> object:
    rw_size(p.psl2(23))  # hard enough that every method does its imports
    with stopwatch.running():
        return rw_size(presentation)


def rw_size(presentation: p.Presentation) -> object:
    from rwlang.runtime.system import Relation
    from rwlang.runtime.words.alphabet import Alphabet
    from rwlang.runtime.words.system import WordSystem

    alphabet = Alphabet([f"g{rank}" for rank in range(presentation.letters)], None, presentation.inverses)
    kind = "group" if len(presentation.inverses) == presentation.letters else "monoid"
    relations = [Relation(u, v, False) for u, v in presentation.all_relations()]
    return WordSystem(kind, alphabet, relations).size(Budget()).value


def best_method(presentation: p.Presentation, limit: float) -> Measurement:
    """A method is stopped once it is slower than an earlier one."""
    runs = []
    for method in METHODS:
        run = in_child(libsemigroups, presentation, method)(limit)
        if run.status == "failed":
            return run
        if run.status == "finished":
            limit = run.seconds
        runs.append(run)
    return min(runs, key=lambda run: (run.status != "finished", run.seconds))


def libsemigroups(presentation: p.Presentation, method: str, stopwatch: Stopwatch) -> int:
    libsemigroups_size(p.coxeter_a(2), method)  # does the imports
    with stopwatch.running():
        return libsemigroups_size(presentation, method)


def libsemigroups_size(presentation: p.Presentation, method: str) -> int:
    import libsemigroups_pybind11 as peer

    if method == "knuth_bendix":
        return int(for_libsemigroups(presentation).number_of_classes())
    enumeration = peer.ToddCoxeter(peer.congruence_kind.twosided, libsemigroups_presentation(presentation))
    enumeration.strategy(getattr(peer.ToddCoxeter.options.strategy, method))
    return int(enumeration.number_of_classes())
