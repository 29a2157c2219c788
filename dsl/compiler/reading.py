"""What an expression means as a word."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Mapping, Sequence
from typing import Generic, TypeAlias, TypeVar

from .. import syntax as s
from ..errors import Located, Mistake, shorten
from ..limits import WORD_NESTING
from ..runtime.budget import current_budget, paced
from ..runtime.names import digits
from ..runtime.recursion import unwound
from .integers import Bindings, evaluate, spelling
from .letters import Letters, splits

W = TypeVar("W")
# It yields a node with its depth, and is sent that node's pieces.
Reading: TypeAlias = Generator[tuple[s.Item, int], list[W], list[W]]

# Letters from which one operation on a word is worth a look at the clock.
LONG_WORD = 10_000

TIMES = frozenset("*·⋅∙∗×•")
EMPTY_WORDS = ("ε", "ϵ", "λ")


class MisplacedVariable(Mistake):
    pass


def factors(node: s.Expression) -> list[s.Expression]:
    """The parts that stand side by side, or are joined by `*`."""
    joined = isinstance(node, s.Infix) and all(sign.text in TIMES for sign in node.operators)
    operands = node.operands if joined and isinstance(node, s.Infix) else [node]
    return [
        part
        for operand in operands
        for part in (operand.factors if isinstance(operand, s.Product) else [operand])
    ]


class Algebra(ABC, Generic[W]):
    """How words multiply: as strings, or as exponent vectors."""

    @abstractmethod
    def letter(self, slot: int) -> W: ...

    @abstractmethod
    def product(self, factors: Sequence[W], where: Located) -> W: ...

    @abstractmethod
    def power(self, word: W, exponent: int, where: Located) -> W:
        """For an exponent of at least 0."""

    @abstractmethod
    def inverse(self, word: W, where: Located) -> W: ...

    @abstractmethod
    def size(self, word: W) -> int:
        """The memory that the word takes, in letters."""

    def check_size(self, size: int, where: Located) -> None:
        """Refuse a product of this size before it is built."""


class Reader(Generic[W]):
    def __init__(
        self, letters: Letters, lets: Mapping[str, W], algebra: Algebra[W], bindings: Bindings
    ) -> None:
        self.letters = letters
        self.lets = lets
        self.algebra = algebra
        self.bindings = bindings

    def word(self, node: s.Item, depth: int = 0) -> W:
        return self._joined(self.pieces(node, depth), node)

    def pieces(self, node: s.Item, depth: int) -> list[W]:
        return self._run(node) if isinstance(node, s.Name) else unwound(self._pieces, (node, depth))

    def _joined(self, factors: list[W], where: Located) -> W:
        word = factors[0] if len(factors) == 1 else self.algebra.product(factors, where)
        if self.algebra.size(word) > LONG_WORD:
            current_budget().check()
        return word

    def _conjugate(self, word: W, by: W, where: Located) -> W:
        self.algebra.check_size(self.algebra.size(word) + 2 * self.algebra.size(by), where)
        return self._joined([self.algebra.inverse(by, where), word, by], where)

    def _pieces(self, nested: tuple[s.Item, int]) -> Reading[W]:
        node, depth = nested
        if isinstance(node, s.Name):
            return self._run(node)
        if isinstance(node, s.Power):
            return (yield from self._power(node, depth))
        if isinstance(node, s.Brackets):
            return (yield from self._brackets(node, depth))
        if isinstance(node, s.Number):
            return [self._number(node)]
        if isinstance(node, s.Variable):
            raise MisplacedVariable(
                f"the variable ?{node.name} cannot stand here: this is a plain word", node
            )
        if isinstance(node, s.Equation):
            raise Mistake("a word is needed here, not an equation", node)
        if isinstance(node, s.Infix):
            for sign in node.operators:
                if sign.text not in TIMES:
                    raise Mistake(
                        f"'{sign.text}' does not join letters; put them side by side, or use *", sign
                    )
        factors, size = [], 0
        for part in paced(node.factors if isinstance(node, s.Product) else node.operands):
            more = self._run(part) if isinstance(part, s.Name) else (yield part, depth)
            size += sum(map(self.algebra.size, more))
            self.algebra.check_size(size, part)
            factors += more
        return factors

    def _number(self, node: s.Number) -> W:
        if node.value != 1:
            text = shorten(digits(node.value))
            raise Mistake(
                f'{text} is not a word: 1 is the empty word, and a letter {text} is written "{text}"', node
            )
        return self.algebra.product([], node)

    def _brackets(self, node: s.Brackets, depth: int) -> Reading[W]:
        WORD_NESTING.check(depth + 1, node)
        if node.square and len(node.items) < 2:
            raise Mistake("a commutator takes two words: [a, b]", node)
        if not node.square and len(node.items) > 1:
            raise Mistake("a word has no commas; a commutator is written [a, b]", node)
        word = self._joined((yield node.items[0], depth + 1), node.items[0])
        for item in node.items[1:]:
            other = self._joined((yield item, depth + 1), item)
            self.algebra.check_size(2 * (self.algebra.size(word) + self.algebra.size(other)), node)
            inverses = [self.algebra.inverse(word, node), self.algebra.inverse(other, item)]
            word = self._joined([*inverses, word, other], node)
        return [word]

    def _power(self, node: s.Power, depth: int) -> Reading[W]:
        """An exponent binds to the last letter before it, and takes the first letter after it."""
        factors = self._run(node.base) if isinstance(node.base, s.Name) else (yield node.base, depth)
        raised = False
        for exponent in node.exponents:
            if raised:
                raise Mistake("a second exponent needs brackets: (a^2)^3, or a^{2^3}", exponent)
            base, value = factors.pop(), exponent.value
            if isinstance(value, s.Name | s.Brackets):
                self._check_conjugator(value)
                by, *rest = yield value, depth
                base = self.algebra.inverse(base, exponent) if exponent.negated else base
                factors += (self._conjugate(base, by, value), *rest)
                raised = not rest
            else:
                count = evaluate(value, self.bindings) * (-1 if exponent.negated else 1)
                base = self.algebra.inverse(base, exponent) if count < 0 else base
                factors.append(self.algebra.power(base, abs(count), exponent))
                raised = True
        return factors

    def _check_conjugator(self, node: s.Name | s.Brackets) -> None:
        first = node.items[0] if isinstance(node, s.Brackets) else node
        first = first.operands[0] if isinstance(first, s.Infix) else first
        if isinstance(first, s.Name):
            name = spelling(first, self.bindings)
            if name in self.bindings and (first is node or self._lookup(name, first) is None):
                raise Mistake(f"a parameter in an exponent needs braces: ^{{{name}}}", first)
        if isinstance(first, s.Number) or (
            isinstance(first, s.Product) and isinstance(first.factors[0], s.Number)
        ):
            raise Mistake("arithmetic in an exponent needs braces: ^{2*n}", first)

    def _lookup(self, name: str, where: Located) -> W | None:
        if name in self.letters.slots:
            return self.algebra.letter(self.letters.slots[name])
        if name in self.lets:
            return self.lets[name]
        if name in EMPTY_WORDS:
            return self.algebra.product([], where)
        slot = self.letters.by_capital(name)
        return None if slot is None else self.algebra.letter(slot)

    def _run(self, node: s.Name) -> list[W]:
        letters, run = self.letters, spelling(node, self.bindings)
        if node.quoted and run.endswith("^-1") and run[:-3] in letters.slots:
            return [self.algebra.inverse(self.algebra.letter(letters.slots[run[:-3]]), node)]
        declared = run in letters.slots or run in self.lets
        if (declared or node.quoted or len(run) == 1) and (exact := self._lookup(run, node)) is not None:
            return [exact]
        if node.quoted:
            raise Mistake(letters.unknown(run), node)
        # Declared letters come first, so that a capital or a `let` never makes a run of them ambiguous.
        ways, stuck = splits(run, letters.slots, letters.longest)
        if not ways:
            capitals = (form for name in letters.slots for form in (name[0].upper() + name[1:], name.upper()))
            known = {name for name in capitals if letters.by_capital(name) is not None}
            known.update(letters.slots, self.lets, EMPTY_WORDS)
            ways, stuck = splits(run, known, max(map(len, known)))
        if not ways:
            # Where letters are single characters the culprit is one too; elsewhere the run was likely one name.
            if letters.longest == 1 and letters.slots and len(node.parts) == 1 and not run[stuck].isdigit():
                raise Mistake(letters.unknown(run[stuck]), node.at + stuck)
            raise Mistake(letters.unknown(run), node)
        if len(ways) > 1:
            one, other = (shorten(" ".join(way)) for way in ways)
            raise Mistake(f"'{shorten(run)}' splits in two ways: '{one}' and '{other}'; put in spaces", node)
        words = {name: word for name in set(ways[0]) if (word := self._lookup(name, node)) is not None}
        return [words[name] for name in ways[0]]
