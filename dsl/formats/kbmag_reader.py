"""Reads KBMAG's `_RWS` records."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedInput

from .. import grammar
from .. import syntax as s
from ..errors import Mistake, unknown
from ..source import Place, Source

ORDERINGS = {
    "shortlex": "shortlex",
    "wtlex": "weighted",
    "recursive": "recursive",
    "rt_recursive": "rt_recursive",
    "wreathprod": "wreath",
}
NUMBERS = {"weighted": "weight", "wreath": "level"}

_MEANINGFUL = ("isRWS", "ordering", "generatorOrder", "inverses", "equations", "weight", "level")
# These tune a run of KBMAG or record its state, and do not alter the monoid.
_IGNORED = (
    *("tidyint", "confnum", "maxeqns", "maxstates", "maxreducelen", "maxoverlaplen", "maxstoredlen"),
    *(
        "RabinKarp",
        "sorteqns",
        "maxoplen",
        "maxwdiffs",
        "silent",
        "verbose",
        "veryVerbose",
        "isConfluent",
        "done",
    ),
)


class _List(NamedTuple):
    entries: list[Any]  # None marks a gap
    at: int


class _Record(NamedTuple):
    fields: list[tuple[Token, Any]]
    at: int


class _Builder(Transformer[Token, Any]):
    def file(self, children: list[Any]) -> Any:
        return children[1]

    def record(self, children: list[Any]) -> _Record:
        return _Record([child for child in children if isinstance(child, tuple)], children[0].start_pos)

    def field(self, children: list[Any]) -> tuple[Token, Any]:
        return children[0], children[1]

    def entry(self, children: list[Any]) -> Any:
        return children[0] if len(children) == 1 else None

    def string(self, children: list[Any]) -> s.String:
        return s.String(children[0][1:-1], children[0].start_pos)

    def integer(self, children: list[Any]) -> s.Number:
        return s.Number(int(children[0]), children[0].start_pos)

    def name(self, children: list[Any]) -> s.Expression:
        at = children[0].start_pos
        return s.Number(1, at) if children[0] == "IdWord" else s.Name((str(children[0]),), at, quoted=True)

    def brackets(self, children: list[Any]) -> s.Brackets:
        return s.Brackets((children[1],), False, children[0].start_pos)

    def product(self, children: list[Any]) -> s.Product:
        return s.Product(tuple(children), children[0].at)

    def power(self, children: list[Any]) -> s.Power:
        base, count, at = children[0], int(children[1]), children[1].start_pos
        return s.Power(base, (s.Exponent(s.Number(abs(count), at), count < 0, at),), base.at)

    def list(self, children: list[Any]) -> _List:
        entries = children[1:]
        while entries and entries[-1] is None:
            entries.pop()
        return _List(entries, children[0].start_pos)


@cache
def _lark() -> Lark:
    return grammar.load("formats/kbmag.lark", ["file"], _Builder())


def _join_lines(text: str) -> str:
    """A backslash joins two lines. The break moves to the end of the token, so later lines keep their numbers."""

    def join(match: re.Match[str]) -> str:
        return match[0] if match[0][0] == "#" else match[0].replace("\\\n", "") + "\n" * match[0].count("\n")

    return re.sub(r"#[^\n]*|(?:\\\n[^\s\\#]*)+", join, text)


def read_kbmag(source: Source, name: str, warn: Callable[[str], None]) -> s.Definition:
    source = Source(_join_lines(source.text), source.path)
    place = Place(source, 0, len(source.text))
    with place.blame():
        try:
            record: Any = _lark().parse(source.text)
        except UnexpectedInput as error:
            raise grammar.complaint(
                error, source.text, "a KBMAG file reads _RWS := rec(field := value, ...);"
            ) from None
        fields = {}
        for key, value in record.fields:
            if key in fields:
                raise Mistake(f"the field '{key}' is given twice", key.start_pos)
            if key not in _MEANINGFUL + _IGNORED:
                warn(str(source.error(unknown("field", key, _MEANINGFUL + _IGNORED), key.start_pos)))
            fields[str(key)] = value
        for required in ("isRWS", "inverses"):
            if required not in fields:
                raise Mistake(f"a KBMAG rewriting system needs the field '{required}'", record)
        if getattr(fields["isRWS"], "parts", None) != ("true",):
            raise Mistake("isRWS must be true", fields["isRWS"])
        generators = _generators(fields)
        inverses = _inverses(fields, generators)
        clauses: list[s.Clause] = [s.Alphabet(tuple(generators))]
        clauses += (s.Inverse(generators[index], generators[inverse]) for index, inverse in inverses.items())
        clauses += (
            _order(fields, generators),
            s.Relations(tuple(map(_equation, _entries(fields, "equations")))),
        )
    kind = "group" if len(inverses) == len(generators) else "monoid"
    return s.Definition(place, kind, name, (), tuple(s.Declaration(place, clause) for clause in clauses))


def _entries(fields: dict[str, Any], key: str, gaps: bool = False) -> list[Any]:
    value = fields.get(key, _List([], 0))
    if not isinstance(value, _List) or (not gaps and None in value.entries):
        raise Mistake(f"{key} must be a list{'' if gaps else ' without gaps'}", value)
    return value.entries


def _symbol(node: Any) -> s.Symbol:
    if isinstance(node, s.Name):
        return s.Symbol(node, False, node.at)
    if isinstance(node, s.Power) and isinstance(node.base, s.Name):
        value, negated, _ = node.exponents[0]
        if negated and isinstance(value, s.Number) and value.value == 1:
            return s.Symbol(node.base, True, node.at)
    raise Mistake("a generator is a name, or a name with ^-1", node)


def _spelt(symbol: s.Symbol) -> str:
    return f"{symbol.name.parts[0]}{'^-1' * symbol.inverted}"


def _generators(fields: dict[str, Any]) -> list[s.Symbol]:
    return [_symbol(entry) for entry in _entries(fields, "generatorOrder")]


def _inverses(fields: dict[str, Any], generators: list[s.Symbol]) -> dict[int, int]:
    position = {_spelt(generator): index for index, generator in enumerate(generators)}
    entries = _entries(fields, "inverses", gaps=True)
    if len(entries) > len(generators):
        raise Mistake("there are more inverses than generators", entries[-1])
    inverses = {}
    for index, entry in enumerate(entries):
        if entry is not None:
            if (name := _spelt(_symbol(entry))) not in position:
                raise Mistake(unknown("generator", name, position), entry)
            inverses[index] = position[name]
    for index, inverse in inverses.items():
        if inverses.get(inverse) != index:
            a, b = _spelt(generators[index]), _spelt(generators[inverse])
            raise Mistake(f"{b} is the inverse of {a}, so {a} must be listed as that of {b}", entries[index])
    for index, generator in enumerate(generators):
        base = position.get(str(generator.name.parts[0]))
        if generator.inverted and (base is None or inverses.get(index) != base):
            raise Mistake(
                f"{_spelt(generator)} must be listed as the inverse of {generator.name.parts[0]}", generator
            )
    return inverses


def _order(fields: dict[str, Any], generators: list[s.Symbol]) -> s.Order:
    given = fields.get("ordering", s.String("shortlex", 0))
    if not isinstance(given, s.String):
        raise Mistake('the ordering is a string, such as "shortlex"', given)
    if given.text not in ORDERINGS:
        raise Mistake(unknown("ordering", given.text, ORDERINGS), given)
    name = ORDERINGS[given.text]
    if name in NUMBERS:
        numbers = _entries(fields, NUMBERS[name])
        if len(numbers) != len(generators) or not all(isinstance(number, s.Number) for number in numbers):
            raise Mistake(
                f"{given.text} needs a '{NUMBERS[name]}' list with a number for each generator", given
            )
        generators = [generator._replace(number=number) for generator, number in zip(generators, numbers)]
    return s.Order(s.String(name, given.at), tuple(generators), False)


def _equation(pair: Any) -> s.Equation:
    sides = pair.entries if isinstance(pair, _List) else []
    if len(sides) != 2 or not all(isinstance(side, s.Expression) for side in sides):
        raise Mistake("an equation is a list of two words: [a*b, b*a]", pair)
    return s.Equation(tuple(sides), False, pair.at)
