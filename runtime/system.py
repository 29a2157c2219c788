"""What every kind of system can be asked."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from .answer import Answer, Count
from .budget import Budget, paced

if TYPE_CHECKING:
    from .rewriting import Rewriting
    from .unifier import Goal

E = TypeVar("E")


class Element(ABC, Generic[E]):
    """A word, vector or term that knows its names. The engines work on `raw`."""

    __slots__ = ()
    raw: E

    @abstractmethod
    def to_json(self) -> object: ...

    @abstractmethod
    def __str__(self) -> str: ...

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self}>"


class Arrow(NamedTuple):
    """A rule in an answer."""

    left: object
    right: object


class Record:
    """Named parts of an answer. JSON has the fields; a person reads `layout`, filled in with them."""

    def __init__(self, fields: Mapping[str, object], layout: str) -> None:
        self.fields = fields
        self._layout = layout

    def __str__(self) -> str:
        lines = {
            name: "\n".join(map(str, part)) for name, part in self.fields.items() if isinstance(part, list)
        }
        return self._layout.format_map({**self.fields, **lines})


class Relation(NamedTuple, Generic[E]):
    """An equation as declared. A `rule` is directed: it keeps its direction where rules are taken as written."""

    left: E
    right: E
    directed: bool = False


class Generator(NamedTuple, Generic[E]):
    """A generator, and its inverse where the presentation names one."""

    raw: E
    inverse: E | None = None


class System(ABC, Generic[E]):
    """A presentation, which never changes, and the work done on it so far.

    A question returns an `Answer` or raises `Undecided`. Asked again, it resumes.
    """

    kind: str
    relations: Sequence[Relation[E]]

    @abstractmethod
    def element(self, raw: E) -> Element[E]: ...

    @abstractmethod
    def state(self) -> str:
        """How far completion has come, in a few words."""

    @abstractmethod
    def complete(self, budget: Budget) -> Answer[int]: ...

    @abstractmethod
    def rules(self, budget: Budget) -> Answer[list[Arrow]]: ...

    @abstractmethod
    def normal(self, raw: E, budget: Budget) -> Answer[Element[E]]: ...

    @abstractmethod
    def equal(self, u: E, v: E, budget: Budget) -> Answer[bool]: ...

    @abstractmethod
    def compare(self, u: E, v: E, budget: Budget) -> Answer[str]: ...

    @abstractmethod
    def size(self, budget: Budget) -> Answer[Count]: ...

    @abstractmethod
    def elements(self, count: int, budget: Budget) -> Answer[list[Element[E]]]: ...

    @abstractmethod
    def growth(self, length: int, budget: Budget) -> Answer[list[int]]: ...

    @property
    def written(self) -> "Rewriting[Any]":
        """The rules as written, for the kinds that have them."""
        raise NotImplementedError

    def unify(self, goal: "Goal[E]", budget: Budget) -> Answer[Record | bool]:
        raise NotImplementedError

    def oriented(self, orient: Callable[[E, E], tuple[E, E]]) -> list[tuple[E, E]]:
        """Each `rule` in its direction and each `relation` oriented. No ordering orients `u = u`: it gives none."""
        return [
            (u, v) if directed else orient(u, v)
            for u, v, directed in paced(self.relations)
            if directed or u != v
        ]

    def arrow(self, left: E, right: E) -> Arrow:
        return Arrow(self.element(left), self.element(right))


def sign(comparison: int) -> str:
    return "<" if comparison < 0 else ">" if comparison > 0 else "="
