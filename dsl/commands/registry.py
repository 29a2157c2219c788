"""The one list of commands. The parser, help, completion at the prompt and the manual all read it."""

import os
from collections.abc import Callable, Iterable
from inspect import cleandoc
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from .. import syntax as s
from ..compiler.draft import Draft
from ..compiler.integers import evaluate
from ..errors import Mistake, listing
from ..limits import LIST_LENGTH, WORD_LENGTH, PastLimit
from ..runtime.budget import Budget
from ..runtime.system import System

if TYPE_CHECKING:
    from ..evaluator import Evaluator
    from ..runtime.words.system import WordSystem

WORDS = ("monoid", "semigroup", "group")
COMMUTATIVE_MONOIDS = ("commutative monoid", "commutative semigroup")
COMMUTATIVE = (*COMMUTATIVE_MONOIDS, "commutative group")
PRESENTATIONS = WORDS + COMMUTATIVE
THEORY = ("theory",)
ALGEBRAS = PRESENTATIONS + THEORY


class Command(NamedTuple):
    name: str
    usage: str
    shape: str  # a start symbol of the grammar, or "nothing" or "text"
    function: Callable[..., Any]
    help: str
    example: str
    kinds: tuple[str, ...] | None  # None: it needs no system
    answers: bool  # False: it acts, and gives no result
    choices: Callable[["Evaluator"], Iterable[str]] | None = None  # what Tab offers as the first argument
    saved: bool = True  # False: `save` and `undo` pass over it


COMMANDS: dict[str, Command] = {}

F = TypeVar("F", bound=Callable[..., Any])


def command(
    usage: str,
    shape: str = "nothing",
    *,
    example: str,
    kinds: tuple[str, ...] | None = ALGEBRAS,
    answers: bool = True,
    choices: Callable[["Evaluator"], Iterable[str]] | None = None,
    saved: bool = True,
) -> Callable[[F], F]:
    """Register a function that takes a `Call` and the parsed arguments. Its docstring is the help."""

    def register(function: F) -> F:
        name, text = usage.split()[0], cleandoc(function.__doc__ or "")
        COMMANDS[name] = Command(
            name, usage, shape, function, text, cleandoc(example), kinds, answers, choices, saved
        )
        return function

    return register


def names_in_scope(evaluator: "Evaluator") -> list[str]:
    return [*evaluator.scope.systems, *evaluator.scope.templates]


class Call:
    """What a command works with."""

    def __init__(self, evaluator: "Evaluator", request: s.Request, budget: Budget) -> None:
        self.evaluator = evaluator
        self.request = request
        self.budget = budget
        self.paths: dict[int, str] = {}  # the files that it named, by the offset of each name

    @property
    def draft(self) -> Draft[Any]:
        if self.evaluator.scope.current is None and self.evaluator.scope.templates:
            raise Mistake(
                f"no system is current; pick one with 'use', from {listing(self.evaluator.scope.templates, 5)}"
            )
        if self.evaluator.scope.current is None:
            raise Mistake("there is no system yet; define one, as in: monoid M = <a, b | ba = ab>")
        return self.evaluator.scope.current

    @property
    def system(self) -> System[Any]:
        return self.draft.system

    @property
    def words(self) -> "WordSystem":
        """The system, for a command that serves only `WORDS`."""
        return cast("WordSystem", self.system)

    def read(self, node: s.Expression) -> Any:
        """A word or term of the current system."""
        return self.draft.read(node)

    def read_element(self, node: s.Expression) -> Any:
        """Like `read`, where any equal word will do: a power too long to write out is found by squaring."""
        try:
            return self.read(node)
        except PastLimit as refusal:
            if refusal.limit is not WORD_LENGTH or self.draft.kind not in WORDS:
                raise
            from ..compiler.powers import read_by_squaring

            if (word := read_by_squaring(cast(Any, self.draft), node, self.budget)) is None:
                raise
            return word

    def count(self, node: s.Integer) -> int:
        """How long a list is to be."""
        value = evaluate(node, {})
        if value < 0:
            raise Mistake("this number cannot be negative", node)
        LIST_LENGTH.check(value, node)
        return value

    def path(self, name: s.String) -> str:
        """A file's path, relative to the script that names it."""
        if not self.evaluator.trusted:
            raise Mistake("file access is turned off here")
        script = self.request.place.source.path
        if "\0" in name.text:
            raise Mistake("a file's name cannot hold a null character", name)
        path = os.path.join(os.path.dirname(script or ""), os.path.expanduser(name.text))
        folder, file = os.path.split(path)
        self.paths[name.at] = os.path.join(os.path.realpath(folder), file)
        return path
