"""A system as a Python object."""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

from . import compiler
from . import syntax as s
from .compiler.draft import Draft
from .errors import RwError
from .evaluator import Evaluator, attempt
from .formats.script import write_script
from .limits import LIST_LENGTH
from .parser import parse_as
from .runtime import system as runtime
from .runtime.answer import Answer, Count, Undecided
from .runtime.budget import Budget
from .runtime.words.alphabet import Word
from .settings import Settings, default_memory
from .source import Place, Source

T = TypeVar("T")

# Text in the language, a sequence of letter names, or what a system has returned.
Spelling: TypeAlias = str | Sequence[str] | runtime.Element[Any]

_PICKLE_FORMAT = 1
_NOWHERE = Place(Source(""), 0, 0)


def _name(name: str) -> s.Name:
    if not isinstance(name, str):
        raise TypeError(f"a letter's name is a str, not {type(name).__name__}")
    return s.Name((Source(name).text,), 0, quoted=True)


def _symbol(name: str, number: int | None = None) -> s.Symbol:
    return s.Symbol(_name(name), False, 0, None if number is None else s.Number(operator.index(number), 0))


def _expression(word: Spelling) -> tuple[s.Expression, Place]:
    if isinstance(word, Word) or not isinstance(word, str | runtime.Element):
        return s.Product(tuple(map(_name, word)), 0), _NOWHERE
    source = Source(str(word) or "1")
    place = Place(source, 0, len(source.text))
    with place.blame():
        return parse_as("one_word", source.text, "a word, such as (ab)^3 c")[0], place


class System:
    """A monoid, semigroup or group. A method that cannot answer raises `Undecided`; called again, it resumes.

    `letters` rank smallest first. `inverses` maps letters to their inverses. `order` names the ordering, and
    `weights` gives its weights or levels.
    """

    def __init__(
        self,
        letters: Iterable[str],
        relations: Iterable[tuple[Spelling, Spelling]] = (),
        *,
        kind: str = "monoid",
        inverses: Mapping[str, str] | None = None,
        order: str | None = None,
        weights: Mapping[str, int] | None = None,
        name: str = "main",
        timeout: float | None = 60,
    ) -> None:
        self._evaluator = Evaluator(Settings(timeout, max_memory=default_memory()).checked())
        if isinstance(letters, str) and not letters.isalpha() and letters:
            raise TypeError("letters is a list of names, or a string of one-character letters such as 'abc'")
        letters, weights = list(letters), weights or {}
        clauses: list[s.Clause] = [s.Alphabet(tuple(map(_symbol, letters)))]
        clauses += (s.Inverse(_symbol(a), _symbol(b)) for a, b in (inverses or {}).items())
        if order is not None or weights:
            chain = (_symbol(letter, weights.get(letter)) for letter in dict.fromkeys([*letters, *weights]))
            clauses.append(s.Order(s.String(order or "weighted", 0), tuple(chain), False))
        body = [s.Declaration(_NOWHERE, clause) for clause in clauses]
        for pair in relations.items() if isinstance(relations, Mapping) else relations:
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise TypeError(f"a relation is a pair of words, such as ('ba', 'ab'), not {pair!r}")
            equation = s.Equation(tuple(_expression(side)[0] for side in pair), False, 0)
            body.append(s.Declaration(_NOWHERE, s.Relations((equation,))))
        self._draft = compiler.define(s.Definition(_NOWHERE, kind, name, (), tuple(body)), name, {}, Budget())

    @classmethod
    def _of(cls, draft: Draft[Any], evaluator: Evaluator) -> "System":
        system = cls.__new__(cls)
        system._draft, system._evaluator = draft, evaluator
        return system

    @property
    def name(self) -> str:
        return self._draft.name

    @property
    def kind(self) -> str:
        return self._draft.kind

    def __repr__(self) -> str:
        return f"<{self.kind} {self.name}: {self._draft.system.state()}>"

    def __reduce__(self) -> tuple[object, ...]:
        """A pickle holds the presentation as a script, which every later version reads, and no completion."""
        script = write_script(self._draft).text
        return _unpickle, (_PICKLE_FORMAT, script, self.name, self._evaluator.settings.timeout)

    def _read(self, word: Spelling) -> Any:
        expression, place = _expression(word)
        with place.blame():
            return self._draft.read(expression)

    def _ask(self, question: Callable[[runtime.System[Any], Budget], Answer[T]]) -> T:
        with (budget := self._evaluator.budget()).in_force():
            outcome = attempt(self._draft, lambda: question(self._draft.system, budget))
        if isinstance(outcome, Undecided):
            raise Undecided(outcome.reason)
        value: T = outcome.value
        return value

    @staticmethod
    def _length(count: int) -> int:
        if count < 0:
            raise RwError("this number cannot be negative")
        with _NOWHERE.blame():
            LIST_LENGTH.check(count)
        return count

    def word(self, word: Spelling) -> Any:
        """The word as written, not reduced."""
        return self._draft.system.element(self._read(word))

    def complete(self) -> int:
        return self._ask(lambda system, budget: system.complete(budget))

    def rules(self) -> list[tuple[Any, Any]]:
        return [(left, right) for left, right in self._ask(lambda system, budget: system.rules(budget))]

    def normal_form(self, word: Spelling) -> Any:
        raw = self._read(word)
        return self._ask(lambda system, budget: system.normal(raw, budget))

    def equal(self, u: Spelling, v: Spelling) -> bool:
        left, right = self._read(u), self._read(v)
        return self._ask(lambda system, budget: system.equal(left, right, budget))

    def compare(self, u: Spelling, v: Spelling) -> str:
        left, right = self._read(u), self._read(v)
        return self._ask(lambda system, budget: system.compare(left, right, budget))

    def size(self) -> Count:
        return self._ask(lambda system, budget: system.size(budget))

    def elements(self, count: int) -> list[Any]:
        self._length(count)
        return self._ask(lambda system, budget: system.elements(count, budget))

    def growth(self, length: int) -> list[int]:
        self._length(length)
        return self._ask(lambda system, budget: system.growth(length, budget))


def _unpickle(version: int, script: str, name: str, timeout: float | None) -> System:
    """Stored pickles name this function, so it keeps its name and module."""
    if version > _PICKLE_FORMAT:
        raise RwError(f"this system was pickled in format {version}, by a later version of rw")
    evaluator = Evaluator(Settings(timeout, max_memory=default_memory()))
    (definition,) = evaluator.parse(Source(script))
    assert isinstance(definition, s.Definition)
    return System._of(compiler.define(definition, name, {}, Budget()), evaluator)
