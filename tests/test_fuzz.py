"""Damaged input raises `RwError` and nothing else. RW_FUZZ_ROUNDS and RW_FUZZ_SEED give a longer search."""

import json
import os
import random
import re
from contextlib import suppress
from pathlib import Path

import pytest

from rwlang import Interpreter, RwError
from rwlang.commands import COMMANDS
from rwlang.runtime import checker
from rwlang.runtime.budget import Budget, OutOfBudget

TESTS = Path(__file__).parent
ROUNDS = int(os.environ.get("RW_FUZZ_ROUNDS", "150"))
SEED = os.environ.get("RW_FUZZ_SEED", "0")
STRAYS = [*'()[]{}<>|,;:=^*/?"\\#&\n\0-01é²⁻٣\ud800', "->", "=>", "^-1", "9" * 20, "9" * 5000, "^0", " for "]
STRAY_VALUES = [None, True, -1, 0, 1, 10**30, 0.5, float("inf"), "", "a", "\ud800", [], {}, [[]], [0], ["a"]]


def tokens(text):
    return re.findall(r"\w+|\s+|->|=>|.", text)


def damaged(text, donors, rng):
    parts = tokens(text)
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        at = rng.randrange(len(parts) + 1)
        donor = tokens(rng.choice(donors))
        start = rng.randrange(len(donor))
        new = rng.choice([[], [rng.choice(STRAYS)], donor[start : start + rng.randint(1, 6)]])
        parts[at : at + rng.choice([0, 1, 1, 3])] = new
    return "".join(parts)


def survives(text):
    """Whether the text ran. Any exception but `RwError` fails the test, with the text as its note."""
    try:
        for result in Interpreter(timeout=0.01, trusted=False).run(text):
            str(result), result.to_json()
    except RwError:
        return False
    except Exception as error:
        error.add_note(ascii(text))
        raise
    return True


def scripts():
    golden = (path.read_text(encoding="utf-8") for path in sorted((TESTS / "golden").glob("*.rw")))
    start = r"^(?=(?:monoid|semigroup|group|commutative|theory|protocol) )"
    pieces = (piece for text in golden for piece in re.split(start, text, flags=re.MULTILINE))
    bare = (re.sub(r"(?m)^#.*\n", "", piece).strip() for piece in pieces)
    return [command.example for command in COMMANDS.values()] + [text for text in bare if 0 < len(text) < 600]


def test_damaged_scripts():
    rng, seeds = random.Random(SEED), scripts()
    assert {survives(damaged(rng.choice(seeds), seeds, rng)) for _ in range(ROUNDS)} == {True, False}


def test_questions_put_to_the_wrong_system():
    rng, seeds = random.Random(SEED), [text.split("\n") for text in scripts()]
    texts = (f"{rng.choice(seeds)[0]}\n{rng.choice(rng.choice(seeds))}" for _ in range(ROUNDS))
    assert set(map(survives, texts)) == {True, False}


@pytest.mark.parametrize("ending", ["rws", "srs", "trs", "ari", "xml"])
def test_damaged_files_of_other_tools(ending, in_tmp):
    rng, seeds = random.Random(SEED), []
    for system in [
        "group G = <a, b | a^2, (ab)^3>",
        "monoid M { alphabet a b; order wreath a:1 < b:2; rule ab -> b }",
    ]:
        Interpreter().run(f'{system}\nexport "seed.{ending}"')
        seeds.append(Path(f"seed.{ending}").read_text(encoding="utf-8"))
    assert all(Interpreter().run(seed) == [] for seed in seeds)
    assert False in {survives(damaged(rng.choice(seeds), seeds, rng)) for _ in range(ROUNDS)}


def slots(document):
    found, waiting = [], [document]
    for holder in waiting:
        for key in holder if isinstance(holder, dict) else range(len(holder)):
            found.append((holder, key))
            if isinstance(holder[key], dict | list):
                waiting.append(holder[key])
    return found


def test_damaged_certificates():
    """`Rejected` is the checker's own error, since it imports nothing from the rest."""
    rng = random.Random(SEED)
    seeds = [path.read_text(encoding="utf-8") for path in sorted((TESTS / "certificates").glob("*.json"))]
    rejected = 0
    for _ in range(ROUNDS):
        document = json.loads(text := rng.choice(seeds))
        (holder, key), (donor, other) = rng.choices(slots(document), k=2)
        holder[key] = rng.choice([rng.choice(STRAY_VALUES), json.loads(json.dumps(donor[other]))])
        text = json.dumps(document) if rng.random() < 0.8 else damaged(text, seeds, rng)
        try:
            with suppress(OutOfBudget):
                checker.check(text.encode(errors="surrogatepass"), Budget(0.05).check)
        except checker.Rejected:
            rejected += 1
    assert rejected
