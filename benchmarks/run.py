"""Time rw beside its peers, and print the results as Markdown."""

import argparse
import importlib
import re
import sys

import report
from measure import best_of

# The module of each suite. It has a docstring, which is printed as the method, `cases()` and `versions()`.
SUITES = {
    "words": "suite_words",
    "random": "suite_random",
    "threads": "suite_threads",
    "large": "suite_large",
    "size": "suite_size",
    "reduction": "suite_reduction",
    "commutative": "suite_commutative",
    "theories": "suite_theories",
    "chains": "suite_chains",
    "unification": "suite_unification",
    "decision": "suite_decision",
    "certificates": "suite_certificates",
    "batch": "suite_batch",
    "startup": "suite_startup",
}


def main() -> int:
    options = parse_arguments()
    print(report.machine(options.limit, options.repeat))
    faults: list[str] = []
    for name in options.suites or SUITES:
        suite = importlib.import_module(SUITES[name])
        rows = []
        for case in suite.cases():
            if re.search(options.only, case.name) and case.qualifies():
                print(f"{name}: {case.name}", file=sys.stderr)
                results = {
                    tool: best_of(trial, options.repeat, options.limit) for tool, trial in case.trials.items()
                }
                rows.append(report.Row(case.name, results))
        if rows:
            print(report.section(name, suite.__doc__ or "", suite.versions(), rows), flush=True)
            faults += (fault for row in rows for fault in row.faults())
    for fault in faults:
        print(f"error: {fault}", file=sys.stderr)
    return 1 if faults else 0


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"{', '.join(SUITES)} (default: all)")
    parser.add_argument("--only", default="", metavar="REGEX", help="run the cases whose names match")
    parser.add_argument("--limit", type=float, default=60, metavar="SECONDS", help="for a run (default: 60)")
    parser.add_argument("--repeat", type=int, default=3, metavar="N", help="take the best of N (default: 3)")
    options = parser.parse_args()
    for name in options.suites:
        if name not in SUITES:
            parser.error(f"unknown suite '{name}'; the suites are {', '.join(SUITES)}")
    if not 0 < options.limit < 1e6 or options.repeat < 1:
        parser.error("--limit and --repeat must be positive, and the limit under a million seconds")
    try:
        re.compile(options.only)
    except re.error as error:
        parser.error(f"--only: {error}")
    return options


if __name__ == "__main__":
    sys.exit(main())
