"""Drafts of protocols. A move is a word in the operators, and the system is that of their cancellations."""

from typing import Self

from .. import syntax as s
from ..errors import Mistake
from ..limits import PROTOCOL_SIZE
from ..runtime.budget import Budget
from .integers import Bindings
from .words import WordDraft

OPERATORS = ("EX", "EY", "DX", "DY", "iX", "iY", "dX", "dY", "d")


class ProtocolDraft(WordDraft):
    def __init__(self, kind: str, name: str) -> None:
        super().__init__(kind, name)
        self.symmetric = True
        self.moves: list[list[str]] = []
        self._operators = 0
        for operator in OPERATORS:
            self.letters.add(operator, s.String(operator, 0))

    def copy(self) -> Self:
        twin = super().copy()
        twin.moves = self.moves.copy()
        return twin

    def state(self) -> str:
        return f"{len(self.moves)} move{'s' * (len(self.moves) != 1)}"

    def declare(self, declaration: s.Declaration, bindings: Bindings, budget: Budget) -> None:
        clause = declaration.clause
        if isinstance(clause, s.Symmetry):
            self.symmetric = clause.symmetric
        elif isinstance(clause, s.Move):
            self._move(clause, bindings)
        elif isinstance(clause, s.Let):
            super().declare(declaration, bindings, budget)
        else:
            raise Mistake("a protocol holds 'symmetric' or 'nonsymmetric', and moves such as X: EY")

    def _move(self, move: s.Move, bindings: Bindings) -> None:
        user, other = "XY" if len(self.moves) % 2 == 0 else "YX"
        if move.user != user:
            raise Mistake(f"moves alternate, starting with X, so this one is {user}'s")
        word = self.evaluate(move.word, bindings)
        self._operators += len(word)
        PROTOCOL_SIZE.check(self._operators, move.word)
        operators = [self.letters.names[ord(slot)] for slot in word]
        if f"D{other}" in operators:
            factors = move.word.factors if isinstance(move.word, s.Product) else [move.word]
            key = chr(self.letters.slots[f"D{other}"])
            culprit = next(factor for factor in factors if key in self.evaluate(factor, bindings))
            raise Mistake(f"{user} does not have {other}'s key, and cannot apply D{other}", culprit)
        self.moves.append(operators)

    def declarations(self) -> list[str]:
        moves = [f"{'XY'[number % 2]}: {' '.join(move) or '1'}" for number, move in enumerate(self.moves)]
        return ["symmetric" if self.symmetric else "nonsymmetric", *moves]
