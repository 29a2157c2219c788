"""Drafts of theories, and what an expression means as a term."""

from collections.abc import Collection, Generator, Iterable, Sequence
from types import MappingProxyType
from typing import Self, TypeAlias

from .. import syntax as s
from ..errors import Located, Mistake, closest, listing, shorten
from ..limits import ARITY, TERM_SIZE
from ..runtime.budget import Budget
from ..runtime.names import digits, spell_name
from ..runtime.recursion import unwound
from ..runtime.theories.notation import is_infix, spell_symbol
from ..runtime.theories.ordering import PolynomialOrdering
from ..runtime.theories.system import Theory
from ..runtime.theories.terms import AC, Symbol, Term, Terms
from .draft import Draft
from .integers import Bindings, evaluate, spelling
from .letters import check_name
from .reading import TIMES

Application: TypeAlias = tuple[Symbol, Sequence[s.Item]]

MOST_RANKS_SHOWN = 30


class TheoryDraft(Draft[Term]):
    ORDERINGS = MappingProxyType({"polynomial": None})

    def __init__(self, kind: str, name: str) -> None:
        super().__init__(kind, name)
        self.symbols: dict[str, Symbol] = {}
        self._owns_symbols = True
        self._terms = Terms()

    def copy(self) -> Self:
        twin = super().copy()
        twin._owns_symbols = False  # copied only if a symbol is declared
        return twin

    def is_declared(self, name: str) -> bool:
        return name in self.symbols

    def names(self) -> Iterable[str]:
        return self.symbols

    def is_infix(self, name: str) -> bool:
        return name in self.symbols and is_infix(self.symbols[name])

    def describe(self, budget: Budget) -> list[str]:
        if self.chain or not 1 < len(self.symbols) <= MOST_RANKS_SHOWN:
            return []
        return [f"symbols rank {' < '.join(map(spell_symbol, self._ranking()))}"]

    def declare_symbols(self, clause: s.Clause, bindings: Bindings) -> None:
        if not isinstance(clause, s.Alphabet | s.Operators | s.Functions):
            raise Mistake("a theory has no inverses; they belong to monoids and groups")
        if not self._owns_symbols:
            self.symbols, self._owns_symbols = self.symbols.copy(), True
        for node in clause.symbols:
            name = self._name(node, bindings)
            arity = AC if isinstance(clause, s.Operators) else 0
            if node.number is not None:
                if (arity := evaluate(node.number, bindings)) < 0:
                    raise Mistake("an arity cannot be negative", node.number)
                ARITY.check(arity, node.number)
            if name in self.lets:
                raise Mistake(f"'{name}' already names a term, by 'let'", node)
            if (old := self.symbols.setdefault(name, Symbol(name, arity))).arity != arity:
                raise Mistake(f"'{name}' is already {_role(old)}", node)

    def _name(self, node: s.Symbol, bindings: Bindings) -> str:
        if node.inverted:
            raise Mistake("a theory has no inverses; they belong to monoids and groups", node)
        check_name(name := spelling(node.name, bindings), node)
        return name

    def ranked_symbol(self, symbol: s.Symbol, bindings: Bindings) -> Symbol:
        return self._symbol(self._name(symbol, bindings), symbol, "symbol")

    def unranked(self, ranked: Collection[object]) -> Iterable[str]:
        return [name for name, symbol in self.symbols.items() if symbol not in ranked]

    def _ranking(self) -> list[Symbol]:
        """Without a chain: constants, then free functions, then operators, each as declared."""
        default = sorted(self.symbols.values(), key=lambda symbol: (symbol.arity == AC, symbol.arity > 0))
        return list(dict.fromkeys([*(rank.symbol for rank in self.chain), *default]))

    def build(self) -> Theory:
        ranks = {symbol: rank for rank, symbol in enumerate(self._ranking())}
        return Theory(PolynomialOrdering(self._terms, ranks), list(self.relations))

    def declarations(self) -> list[str]:
        symbols = self.symbols.values()
        listed = {
            "ac": [spell_symbol(symbol) for symbol in symbols if symbol.arity == AC],
            "function": [f"{spell_name(name)}/{arity}" for name, arity in symbols if arity > 0],
            "alphabet": [spell_name(name) for name, arity in symbols if not arity],
        }
        lines = [f"{keyword} {' '.join(names)}" for keyword, names in listed.items() if names]
        if self.chain:
            lines.append(f"order polynomial {' < '.join(map(spell_symbol, self._ranking()))}")
        return lines + self.equation_declarations(self.relations, lambda term: str(self.system.element(term)))

    def evaluate(self, node: s.Expression, bindings: Bindings) -> Term:
        def term(top: s.Item) -> Generator[s.Item, Term, Term]:
            found = self._application(top, bindings)
            if isinstance(found, Term):
                return found
            symbol, parts = found[0], []
            # Sums within sums are flattened here, so that a deep one is not built level by level.
            waiting = list(found[1])[::-1]
            while waiting:
                inner = self._application(item := waiting.pop(), bindings)
                if not isinstance(inner, Term) and inner[0] == symbol and symbol.arity == AC:
                    waiting += inner[1]
                else:
                    parts.append((inner if isinstance(inner, Term) else (yield item), 1))
            made = self._terms.make(symbol, parts)
            TERM_SIZE.check(made.size, top)
            return made

        root: s.Item = node
        return unwound(term, root)

    def _application(self, node: s.Item, bindings: Bindings) -> Term | Application:
        """A constant or a named term; or else the root and its arguments."""
        while isinstance(node, s.Brackets) and not node.square and len(node.items) == 1:
            node = node.items[0]
        if isinstance(node, s.Name):
            name = spelling(node, bindings)
            if name in self.lets:
                return self.lets[name]
            return self._terms.make(self._applied(self._symbol(name, node, "constant"), 0, node))
        if isinstance(node, s.Infix):
            return self._infix(node)
        if isinstance(node, s.Product):
            head, brackets, *rest = node.factors
            if not isinstance(head, s.Name) or not isinstance(brackets, s.Brackets) or brackets.square:
                raise Mistake("an operator is missing here: terms do not stand side by side", brackets)
            if rest:
                raise Mistake("an operator is missing here: terms do not stand side by side", rest[0])
            symbol = self._symbol(spelling(head, bindings), head, "function")
            return self._applied(symbol, len(brackets.items), head), brackets.items
        raise _not_a_term(node)

    def _infix(self, node: s.Infix) -> Application:
        """`*` binds tighter than `+`; no other operators mix."""
        symbols = [self._operator(sign) for sign in node.operators]
        if len(set(symbols)) == 1:
            return symbols[0], node.operands
        for sign, symbol in zip(node.operators, symbols):
            if symbol != symbols[0] and {symbol.name, symbols[0].name} != {"+", "*"}:
                raise Mistake(
                    f"'{symbols[0].name}' and '{symbol.name}' need brackets to say which binds", sign
                )
        cuts = [at + 1 for at, symbol in enumerate(symbols) if symbol.name == "+"]
        spans = zip([0, *cuts], [*cuts, len(node.operands)])
        return self.symbols["+"], [
            s.Infix(node.operands[i:j], node.operators[i : j - 1], node.operands[i].at)
            if j > i + 1
            else node.operands[i]
            for i, j in spans
        ]

    def _operator(self, sign: s.Operator) -> Symbol:
        symbol = self.symbols.get(sign.text) or (self.symbols.get("*") if sign.text in TIMES else None)
        if symbol is None or not is_infix(symbol):
            raise Mistake(
                f"unknown operator '{shorten(sign.text)}'; declare it with: ac {shorten(sign.text)}", sign
            )
        return symbol

    def _symbol(self, name: str, where: Located, what: str) -> Symbol:
        if name in self.symbols:
            return self.symbols[name]
        match = closest(name, [*self.symbols, *self.lets]) if len(name) > 2 else None
        known = f"the symbols are {listing(self.symbols)}" if self.symbols else "none is declared"
        raise Mistake(
            f"unknown {what} '{shorten(name)}'; " + (f"did you mean '{match}'?" if match else known), where
        )

    def _applied(self, symbol: Symbol, count: int, where: Located) -> Symbol:
        if count < 2 if symbol.arity == AC else count != symbol.arity:
            raise Mistake(f"'{symbol.name}' is {_role(symbol)}, but here it has {count or 'none'}", where)
        return symbol


def _role(symbol: Symbol) -> str:
    if symbol.arity == AC:
        return "an AC operator, with two or more arguments"
    if not symbol.arity:
        return "a constant, with no arguments"
    return f"a function of {symbol.arity} argument{'s' * (symbol.arity > 1)}"


def _not_a_term(node: s.Item) -> Mistake:
    if isinstance(node, s.Variable):
        return Mistake(f"a theory is ground: it has no variables such as ?{node.name}", node)
    if isinstance(node, s.Number):
        return Mistake(f'a constant that is a number is quoted: "{shorten(digits(node.value))}"', node)
    if isinstance(node, s.Power):
        return Mistake("a term has no exponents; write the arguments out", node.exponents[0])
    return Mistake("a term is needed here", node)
