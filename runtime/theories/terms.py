"""Ground terms that are flat, sorted and shared, so that equality modulo AC is identity."""

from collections.abc import Container, Iterable, Iterator, Mapping
from typing import NamedTuple, TypeAlias

AC = -1


class Symbol(NamedTuple):
    name: str
    arity: int  # 0 for a constant; `AC` for an associative-commutative operator


class Term:
    """`parts` pairs each argument with its multiplicity, which is 1 under a free symbol.

    `size` counts symbols, and `weight` is the degree of the term's polynomial. In both, an operator with n
    arguments counts n - 1 times.
    """

    __slots__ = ("is_sum", "parts", "serial", "size", "symbol", "weight")

    def __init__(self, symbol: Symbol, parts: "Parts", serial: int) -> None:
        self.symbol = symbol
        self.parts = parts
        self.serial = serial
        self.is_sum = symbol.arity == AC
        size = weight = arguments = 0
        for part, count in parts:
            size += part.size * count
            weight += part.weight * count
            arguments += count
        own = arguments - 1 if self.is_sum else 1
        self.size: int = size + own
        self.weight: int = weight + own * (3 if parts else 1)


Parts: TypeAlias = tuple[tuple[Term, int], ...]
Multiset: TypeAlias = Mapping[Term, int]
Rule: TypeAlias = tuple[Term, Term]


class Terms:
    """Makes each term once. Terms of different tables must not be mixed."""

    def __init__(self) -> None:
        self._table: dict[tuple[Symbol, Parts], Term] = {}

    def _term(self, symbol: Symbol, parts: Parts) -> Term:
        key = symbol, parts
        return self._table.get(key) or self._table.setdefault(key, Term(symbol, parts, len(self._table)))

    def make(self, symbol: Symbol, parts: Iterable[tuple[Term, int]] = ()) -> Term:
        """Under an operator, sums among the parts are flattened, and a lone argument stands for itself."""
        if symbol.arity != AC:
            return self._term(symbol, tuple(parts))
        counts: dict[Term, int] = {}
        for part, count in parts:
            for argument, times in part.parts if part.symbol == symbol else ((part, 1),):
                if count:
                    counts[argument] = counts.get(argument, 0) + count * times
        flat = tuple(sorted(counts.items(), key=lambda item: item[0].serial))
        return flat[0][0] if len(flat) == 1 and flat[0][1] == 1 else self._term(symbol, flat)

    def replace(self, symbol: Symbol, arguments: Multiset, rule: Rule, count: int = 1) -> Term:
        """The sum of `arguments`, with the rule's left side taken out and its right side put in."""
        rest = dict(arguments)
        for part, needed in rule[0].parts:
            rest[part] -= needed * count
        return self.make(symbol, [*rest.items(), (rule[1], count)])


def includes(arguments: Multiset, side: Term) -> bool:
    return all(arguments.get(part, 0) >= count for part, count in side.parts)


def union(s: Term, t: Term) -> dict[Term, int]:
    """The least multiset that includes the arguments of both."""
    both = dict(s.parts)
    for part, count in t.parts:
        both[part] = max(count, both.get(part, 0))
    return both


def subterms(term: Term, known: Container[Term] = ()) -> Iterator[Term]:
    """Each distinct subterm, after its own arguments. Those that are `known` are not entered."""
    seen: set[Term] = set()
    stack = [(term, False)]
    while stack:
        top, entered = stack.pop()
        if entered:
            yield top
        elif top not in seen and top not in known:
            seen.add(top)
            stack.append((top, True))
            stack += [(part, False) for part, _ in top.parts]
