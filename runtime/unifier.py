"""The three forms of a unification goal, and of its answer."""

from typing import Generic, Literal, NamedTuple, TypeVar

from .system import Record

E = TypeVar("E")


class Goal(NamedTuple, Generic[E]):
    """`U ?x = V ?y` is "two", `U ?x = V` is "one", and `U ?x = V ?x` is "same"."""

    form: Literal["two", "one", "same"]
    left: E
    right: E
    variables: tuple[str, ...]


class Substitution(Record):
    """A word for each variable. In a unifier, each is followed by one shared `tail`."""

    def __init__(self, words: dict[str, object], tail: str | None = None) -> None:
        super().__init__(words, "")
        self.tail = tail

    def __str__(self) -> str:
        def side(word: object) -> str:
            text = str(word)
            return text if self.tail is None else f"?{self.tail}" if text == "1" else f"{text} ?{self.tail}"

        return ", ".join(f"?{name} = {side(word)}" for name, word in self.fields.items())


def solution(goal: Goal[E], x: object) -> Substitution:
    return Substitution({goal.variables[0]: x})


def unifier(goal: Goal[E], x: object, y: object) -> Substitution:
    tail = next(name for name in "zwv" if name not in goal.variables)
    return Substitution(dict(zip(goal.variables, (x, y))), tail)
