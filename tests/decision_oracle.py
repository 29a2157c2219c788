"""Brute force for the decision procedures. It shares no code with them. RW_SEEDS=200 makes a longer run."""

import io
import json
import os
import re
from contextlib import redirect_stdout
from itertools import product

from rwlang.cli import main

SEEDS = range(int(os.environ.get("RW_SEEDS", "12")))


def ask(system, *questions, timeout=5):
    """The JSON answer to each question. An error fails the test."""
    with redirect_stdout(io.StringIO()) as out:
        main(["--json", "--timeout", str(timeout), "-e", "\n".join([system, *questions])])
    answers = [json.loads(line) for line in out.getvalue().splitlines()]
    assert len(answers) == len(questions) and answers[-1]["status"] != "error", (system, answers[-1])
    return answers


def agree(system, expected):
    answers = ask(system, *expected)
    assert dict(zip(expected, (answer["value"] for answer in answers))) == expected, system
    return dict(zip(expected, answers))


def words(longest, letters="ab"):
    return ["".join(word) for size in range(longest + 1) for word in product(letters, repeat=size)]


def word(rng, least, most, letters="ab"):
    return "".join(rng.choices(letters, k=rng.randint(least, most)))


def listed(some):
    return ", ".join(w or "1" for w in some)


def written(relations, sign="="):
    return ", ".join(f"{u or 1} {sign} {v or 1}" for u, v in relations)


def pattern(rng, depth=2):
    """A regular set, in the syntax that `re` shares."""
    if not depth:
        return word(rng, 1, 2)
    x, y = pattern(rng, depth - 1), pattern(rng, rng.randrange(depth))
    return rng.choice([f"({x})*", f"({x}){y}", f"({x}|{y})", f"({x})+", f"({x})?{y}", f"{y}({x})*"])


def matching(expression, longest):
    return list(filter(re.compile(expression).fullmatch, words(longest)))


def successors(w, rules):
    return {w[:i] + v + w[i + len(u) :] for u, v in rules for i in range(len(w) + 1) if w.startswith(u, i)}


def closure(starts, step, most=400):
    """None if there are more than `most`."""
    seen = set(starts)
    queue = sorted(seen)
    for item in queue:
        queue += (fresh := sorted(set(step(item)) - seen))
        seen.update(fresh)
        if len(seen) > most:
            return None
    return seen


def below(starts, rules, most=400):
    return closure(starts, lambda w: successors(w, rules), most)


def both_ways(relations):
    return [*relations, *((v, u) for u, v in relations)]


def reduce(w, rules):
    while rule := next((rule for rule in rules if rule[0] in w), None):
        w = w.replace(*rule)
    return w


def complete(relations):
    """The reduced convergent system under shortlex, or None if it is not found soon."""
    rules, pending = [], list(relations)
    for _ in range(1500):
        if not pending:
            return [(u, reduce(v, rules)) for u, v in rules]
        pending.sort(key=lambda pair: -len(pair[0] + pair[1]))
        v, u = sorted((reduce(side, rules) for side in pending.pop()), key=lambda w: (len(w), w))
        if len(u) > 9 or len(rules) > 20:
            break
        if u != v:
            pending += [rule for rule in rules if u in rule[0]]
            rules = [rule for rule in rules if u not in rule[0]] + [(u, v)]
            for rule in rules:
                for (p, x), (q, y) in ((rule, (u, v)), ((u, v), rule)):
                    pending += [(x + q[k:], p[:-k] + y) for k in range(1, len(q)) if p.endswith(q[:k])]
    return None


class Model:
    """A random presentation on a and b that completes. `elements` is None unless there are few."""

    def __init__(self, rng, kind, wanted):
        self.kind, self.unital = kind, "semigroup" not in kind
        is_group = kind.split()[-1] == "group"
        self.letters = "abAB" if is_group else "ab"
        self.laws = [(x + x.swapcase(), "") for x in self.letters if is_group]
        if "commutative" in kind:
            self.laws += [(x + y, y + x) for x, y in product(self.letters, repeat=2) if x < y]
        while True:
            self.relations = [
                (word(rng, 1, 4, self.letters), word(rng, int(not self.unital), rng.randint(1, 3)))
                for _ in range(rng.randint(1, 3))
            ]
            self.rules = complete(self.relations + self.laws)
            if self.rules is not None:
                self.elements = closure([""], lambda w: (self.normal(w + x) for x in self.letters), 24)
                if wanted(self):
                    break
        order = rng.choice(["", "", "\norder shortlex b < a"]) if "commutative" not in kind else ""
        self.text = f"{kind} M = <a, b | {written(self.relations)}>{order}"

    def normal(self, w):
        return reduce(w, self.rules)

    def generated(self, generators):
        return closure([""], lambda w: (self.normal(w + g) for g in generators))

    def word(self, rng, most=3):
        return word(rng, 1, most, self.letters)
