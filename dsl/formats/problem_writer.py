"""Writes the rules as written in the competitions' formats: `.srs`, `.trs`, `.ari` and `.xml`."""

import re
import unicodedata
from collections.abc import Callable, Collection, Sequence
from html import escape
from itertools import chain, count
from typing import Any, NamedTuple

from ..compiler.draft import Draft
from ..compiler.letters import INVERSE
from ..errors import Mistake, listing
from ..runtime.budget import current_budget, paced
from ..runtime.words.system import WordSystem
from .script import Written

_WST_KEYWORDS = ("VAR", "SIG", "RULES", "THEORY", "STRATEGY", "COMMENT", "EQUATIONS")
_ARI_KEYWORDS = ("format", "fun", "rule", "sort", "theory", "define-fun", "meta-info", "lambda", "let", "_")
# How many times the text is held while it is put together.
_COPIES = 3


class _Rules(NamedTuple):
    """A system in names that the format can hold."""

    letters: list[str]
    unused: list[str]
    variable: str
    sides: list[tuple[list[str], list[str]]]


def _srs(rules: _Rules) -> list[str]:
    body = ",\n".join("  " + " ".join([*left, "->", *right, ""]) for left, right in rules.sides)
    return ["(RULES", *map(str.rstrip, body.splitlines()), ")"]


def _trs(rules: _Rules) -> list[str]:
    def term(word: list[str]) -> str:
        return "(".join([*word, rules.variable]) + ")" * len(word)

    # Not every tool reads a signature, so there is one only where it says more than the rules do.
    signature = [f"(SIG {' '.join(f'({name} 1)' for name in rules.letters)})"] if rules.unused else []
    body = (f"  {term(left)} -> {term(right)}" for left, right in rules.sides)
    return [f"(VAR {rules.variable})", *signature, "(RULES", *body, ")"]


def _ari(rules: _Rules) -> list[str]:
    spelt = {
        name: name
        if re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) and name not in _ARI_KEYWORDS
        else f"|{name}|"
        for name in rules.letters
    }

    def term(word: list[str]) -> str:
        return "".join(f"({spelt[name]} " for name in paced(word)) + rules.variable + ")" * len(word)

    return [
        "(format TRS)",
        *(f"(fun {name} 1)" for name in spelt.values()),
        *(f"(rule {term(left)} {term(right)})" for left, right in rules.sides),
    ]


def _xtc(rules: _Rules) -> list[str]:
    spelt = {name: f"<name>{escape(name, quote=False)}</name>" for name in rules.letters}

    def term(word: list[str]) -> str:
        opening = "".join(f"<funapp>{spelt[name]}<arg>" for name in paced(word))
        return f"{opening}<var>{rules.variable}</var>" + "</arg></funapp>" * len(word)

    return [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<problem type="termination">',
        "<trs>",
        "<rules>",
        *(f"<rule><lhs>{term(left)}</lhs><rhs>{term(right)}</rhs></rule>" for left, right in rules.sides),
        "</rules>",
        "<signature>",
        *(f"<funcsym>{name}<arity>1</arity></funcsym>" for name in spelt.values()),
        "</signature>",
        "</trs>",
        "<strategy>FULL</strategy>",
        "</problem>",
    ]


def _fits_wst(name: str) -> bool:
    return name not in _WST_KEYWORDS and not re.search(r'[\s(),"|;\\]|->|==', name)


class _Format(NamedTuple):
    name: str
    lines: Callable[[_Rules], list[str]]
    fits: Callable[[str], bool]
    has_signature: bool = True
    markup: int = 5  # the most characters around a letter


_FORMATS = {
    ".srs": _Format("SRS", _srs, _fits_wst, has_signature=False),
    ".trs": _Format("TRS", _trs, _fits_wst),
    ".ari": _Format("ARI", _ari, lambda name: "|" not in name and "\\" not in name),
    ".xml": _Format("XTC", _xtc, lambda name: name == name.strip(), markup=41),
}


def _fresh(stem: str, taken: Collection[str]) -> str:
    return next(name for name in chain([stem], (f"{stem}{i}" for i in count(1))) if name not in taken)


def _legal_names(names: Sequence[str], fits: Callable[[str], bool]) -> list[str]:
    """`a^-1` becomes `a_inv`, and any other name that does not fit is numbered."""
    taken, legal = set(names), []
    for number, name in enumerate(names, 1):
        plain = name.removesuffix(INVERSE) + "_inv" if name.endswith(INVERSE) else name
        # A leading combining mark would merge with the punctuation before it.
        if not fits(plain) or unicodedata.combining(plain[0]):
            plain = f"g{number}"
        legal.append(name if plain == name else _fresh(plain, taken))
        taken.add(legal[-1])
    return legal


def write_problem(draft: Draft[Any], ending: str) -> Written:
    form, system = _FORMATS[ending], draft.system
    if not isinstance(system, WordSystem):
        raise Mistake(f"the {form.name} format cannot hold a {draft.kind}; export to .rw")
    alphabet = system.alphabet
    names = _legal_names(alphabet.names, form.fits)

    def spell(word: str) -> list[str]:
        return [names[ord(letter)] for letter in paced(word)]

    letters = "".join(chain.from_iterable(system.written_rules))
    used = set(letters)
    widest = max((len(names[ord(letter)]) for letter in used), default=0)
    current_budget().reserve(len(letters) * (8 + _COPIES * (widest + form.markup)))
    rules = _Rules(
        letters=names,
        unused=[name for rank, name in enumerate(names) if chr(rank) not in used],
        variable=_fresh("x", set(names)),
        sides=[(spell(left), spell(right)) for left, right in paced(system.written_rules)],
    )
    notes = [f"the letter {old!r} is written {new}" for old, new in zip(alphabet.names, names) if old != new]
    if rules.unused and not form.has_signature:
        notes.append(f"{form.name} cannot list letters that no rule uses; left out: {listing(rules.unused)}")
    if not system.unital:
        notes.append(f"{form.name} has the empty word, so this is the semigroup with an identity added")
    return Written("\n".join([*form.lines(rules), ""]), form.name, notes)
