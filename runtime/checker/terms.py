"""Ground terms modulo associativity and commutativity. A term is its number in a table of flat, sorted ones."""

from collections import Counter

from .presentations import NAME, Presentation, quoted
from .reading import Node, pulse


class Terms(Presentation[int]):
    FIELDS = ("kind", "letters", "arities", "ac", "relations")

    def __init__(self, node: Node) -> None:
        count = len(node["letters"].names())
        self._arities = node["arities"].integers(count=count)
        self._ac = set(node["ac"].integers(0, count))
        node["ac"].need(all(self._arities[symbol] == 2 for symbol in self._ac), "an operator has arity 2")
        self._terms: list[tuple[int, tuple[int, ...]]] = []
        self._numbers: dict[tuple[int, tuple[int, ...]], int] = {}
        super().__init__(node)

    def _number(self, symbol: int, arguments: list[int]) -> int:
        term = symbol, tuple(sorted(arguments) if symbol in self._ac else arguments)
        if term not in self._numbers:
            self._numbers[term] = len(self._terms)
            self._terms.append(term)
        return self._numbers[term]

    def read(self, node: Node) -> int:
        """From Polish notation. A term gets its number only once it is known not to be part of a sum."""
        stack: list[tuple[int, list[int]]] = []
        for symbol in reversed(node.integers(0, len(self._arities))):
            pulse()
            node.need(len(stack) >= self._arities[symbol], "a symbol lacks an argument")
            arguments: list[int] = []
            for _ in range(self._arities[symbol]):
                inner, parts = stack.pop()
                if inner == symbol and symbol in self._ac:
                    parts += arguments
                    arguments = parts
                else:
                    arguments.append(self._number(inner, parts))
            stack.append((symbol, arguments))
        node.need(len(stack) == 1, "expected one term")
        return self._number(*stack[0])

    def name(self, letter: int) -> str:
        return quoted(self.names[letter], NAME + "|[-+*&|@%~]+")

    def alphabet(self) -> str:
        return ", ".join(
            self.name(symbol) + (" (ac)" if symbol in self._ac else f"/{arity}" if arity else "")
            for symbol, arity in enumerate(self._arities)
        )

    def spell(self, element: int) -> str:
        text, stack = [], list[int | str]([element])
        while stack:
            if isinstance(top := stack.pop(), str):
                text.append(top)
                continue
            symbol, arguments = self._terms[top]
            text.append(self.name(symbol) + "(" * bool(arguments))
            for index, argument in enumerate(reversed(arguments)):
                stack += ", " if index else ")", argument
        return "".join(text)

    def _summands(self, operator: int, term: int) -> Counter[int]:
        symbol, arguments = self._terms[term]
        return Counter(arguments if symbol == operator else [term])

    def apply(self, element: int, left: int, right: int, how: Node) -> int:
        """`how` is the term after the step. Go down to where the two differ."""
        s, t = element, (after := self.read(how))
        while s != t and (s, t) != (left, right):
            pulse()
            (symbol, ours), (other, theirs) = self._terms[s], self._terms[t]
            if symbol in self._ac:
                old, new, taken, put = (self._summands(symbol, term) for term in (s, t, left, right))
                if taken <= old and old - taken + put == new:
                    break
                gone, come = [*(old - new).elements()], [*(new - old).elements()]
            else:
                gone, come = (
                    [p for p, q in zip(ours, theirs) if p != q],
                    [q for p, q in zip(ours, theirs) if p != q],
                )
            how.need(symbol == other and len(gone) == len(come) == 1, "the equation does not give this term")
            s, t = gone[0], come[0]
        return after
