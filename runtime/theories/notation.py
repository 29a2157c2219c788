"""Terms as text and as JSON, with the arguments of a sum in an order that depends on the term alone."""

import re
from collections.abc import Mapping, Sequence
from functools import cmp_to_key

from ..budget import current_budget, paced
from ..names import OPERATOR, spell_name
from ..system import Element
from .terms import AC, Symbol, Term, Terms, subterms

_operator = re.compile(OPERATOR)


def is_infix(symbol: Symbol) -> bool:
    return (
        symbol.arity == AC
        and _operator.fullmatch(symbol.name) is not None
        and not symbol.name.startswith("**")
    )


def spell_symbol(symbol: Symbol) -> str:
    return symbol.name if is_infix(symbol) else spell_name(symbol.name)


def arguments(term: Term, ranks: Mapping[Symbol, int]) -> dict[Term, list[Term]]:
    """Those of each subterm, with repeats, children first. A sum's ascend by weight, symbol and arguments."""
    listed: dict[Term, list[Term]] = {}

    def compare(s: Term, t: Term) -> int:
        while (s.weight, s.symbol, len(listed[s])) == (t.weight, t.symbol, len(listed[t])):
            s, t = next((u, v) for u, v in zip(listed[s], listed[t]) if u is not v)
        return s.weight - t.weight or ranks[s.symbol] - ranks[t.symbol] or len(listed[s]) - len(listed[t])

    key = cmp_to_key(compare)
    for top in subterms(term):
        parts = sorted(top.parts, key=lambda item: key(item[0])) if top.is_sum else top.parts
        listed[top] = [part for part, count in parts for _ in range(count)]
    return listed


class GroundTerm(Element[Term]):
    """A term that knows the ranks of its symbols. Terms are equal when they are the same modulo AC."""

    __slots__ = ("_ranks", "raw")

    def __init__(self, ranks: Mapping[Symbol, int], raw: Term) -> None:
        self._ranks = ranks
        self.raw = raw

    def to_json(self) -> object:
        values: dict[Term, object] = {}
        for term, parts in arguments(self.raw, self._ranks).items():
            values[term] = [term.symbol.name, *map(values.__getitem__, parts)] if parts else term.symbol.name
        return values[self.raw]

    def __str__(self) -> str:
        listed = arguments(self.raw, self._ranks)
        text: list[str] = []
        stack: list[Term | str] = [self.raw]
        while stack:
            if len(text) % 4096 == 4095:
                current_budget().check()
            top = stack.pop()
            if isinstance(top, str):
                text.append(top)
                continue
            name, infix = spell_symbol(top.symbol), is_infix(top.symbol)
            pieces: list[Term | str] = []
            for part in paced(listed[top]):
                bare = not (infix and is_infix(part.symbol)) or (name, part.symbol.name) == ("+", "*")
                pieces += (f" {name} " if infix else ", ", *([part] if bare else ["(", part, ")"]))
            stack += reversed(pieces[1:] if infix else [name + "(", *pieces[1:], ")"] if pieces else [name])
        return "".join(text)

    def _nodes(self) -> list[tuple[str, int, list[tuple[int, int]]]]:
        """Each subterm's symbol, and its arguments by their places in this list."""
        places = {term: place for place, term in enumerate(subterms(self.raw))}
        return [(*term.symbol, [(places[part], count) for part, count in term.parts]) for term in places]

    def __hash__(self) -> int:
        return hash((self.raw.symbol, self.raw.weight, frozenset(term.symbol for term in subterms(self.raw))))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GroundTerm):
            return NotImplemented
        terms = Terms()
        return self.raw is other.raw or _rebuild(self._nodes(), terms) is _rebuild(other._nodes(), terms)

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickle, (
            1,
            [tuple(symbol) for symbol in sorted(self._ranks, key=self._ranks.__getitem__)],
            self._nodes(),
        )


def _rebuild(nodes: Sequence[tuple[str, int, list[tuple[int, int]]]], terms: Terms) -> Term:
    made: list[Term] = []
    for name, arity, parts in nodes:
        made.append(terms.make(Symbol(name, arity), [(made[place], count) for place, count in parts]))
    return made[-1]


def _unpickle(
    version: int, symbols: Sequence[tuple[str, int]], nodes: Sequence[tuple[str, int, list[tuple[int, int]]]]
) -> GroundTerm:
    """Stored pickles name this function, so it keeps its name and module."""
    if version != 1:
        raise ValueError(f"this term was pickled in format {version}, by a later version of rw")
    return GroundTerm(
        {Symbol(*symbol): rank for rank, symbol in enumerate(symbols)}, _rebuild(nodes, Terms())
    )
