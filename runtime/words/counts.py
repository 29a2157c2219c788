"""What counting letters proves: that a monoid is infinite, or that two words differ.

Letters get integer weights, perhaps modulo some m, under which each relation's sides weigh the same. A letter
may instead be a zero: it absorbs, so a relation holds if both sides contain one.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

from ..answer import INFINITE, Answer, Count, Undecided
from ..budget import Budget, paced
from ..commutative.lattice import Lattice
from ..commutative.vectors import Vector, times, unit
from .alphabet import Alphabet
from .orderings import Rule

METHOD = "counting letters"

# Up to here a scan of the word for each letter is faster than one count of them all.
FEW_LETTERS = 32


def tally(word: str, letters: Sequence[str]) -> Vector:
    if len(letters) <= FEW_LETTERS:
        return tuple(map(word.count, letters))
    counts = Counter(word)
    return tuple(counts[letter] for letter in letters)


def _face(start: Iterable[str], relations: Sequence[Rule], budget: Budget) -> list[str]:
    """The letters that cannot be zeros if those of `start` are not."""
    face, sides = set(start), [(set(u), set(v)) for u, v in relations]
    while more := [letter for u, v in sides if (u <= face) != (v <= face) for letter in u | v]:
        budget.check()
        face.update(more)
    return sorted(face)


def _differences(relations: Iterable[Rule], face: Sequence[str]) -> list[Vector]:
    inside = (rule for rule in relations if set(rule[0]).issubset(face))
    rows = (tuple(a - b for a, b in zip(tally(u, face), tally(v, face))) for u, v in paced(inside, 16))
    return [row for row in dict.fromkeys(rows) if any(row)]


def _weights(balanced: Lattice, goal: Vector | None, modulus: int, budget: Budget) -> Vector | None:
    """Weights that give 0 on the lattice and not on `goal`; with no goal, any that are not all 0."""
    rows = [*balanced.rows.values(), *([] if goal is None else [goal])]
    size, letters = len(rows), balanced.dimension
    columns = [
        (*(row[letter] for row in rows), *unit(letter, letters)) for letter in paced(range(letters), 16)
    ]
    columns += [
        times(modulus, unit(place, size + letters)) for place in paced(range(size + letters), 16) if modulus
    ]
    basis = Lattice(columns, size + letters, budget).rows
    if goal is None:
        return next((row[size:] for place, row in basis.items() if place >= size), None)
    return basis[size - 1][size:] if size - 1 in basis and basis[size - 1][size - 1] != modulus else None


def _answer(
    alphabet: Alphabet, face: Sequence[str], weights: Vector, modulus: int
) -> tuple[dict[str, object], str]:
    given = {ord(letter): weight % modulus if modulus else weight for letter, weight in zip(face, weights)}
    named = {alphabet.names[letter]: given.get(letter) for letter in alphabet.declared}
    listed = ", ".join(
        f"{name}: {'zero' if weight is None else weight}" for name, weight in named.items() if weight != 0
    )
    note = f"no relation changes the weight{f' modulo {modulus}' * bool(modulus)} under {listed[:300] or 'all 0'}"
    return {"weights": named, "modulus": modulus}, note


def infinite(alphabet: Alphabet, relations: Sequence[Rule], budget: Budget) -> Answer[Count]:
    letters = [chr(letter) for letter in range(len(alphabet))]
    faces = (tuple(_face(start, relations, budget)) for start in (letters, *letters))
    tried = set()
    for face in faces:
        if face not in tried:
            tried.add(face)
            if (lattice := Lattice(_differences(relations, face), len(face), budget)).corank:
                evidence, note = _answer(alphabet, face, _weights(lattice, None, 0, budget) or (), 0)
                return Answer(INFINITE, METHOD, evidence, [note])
    raise Undecided("counting letters does not show that it is infinite")


def differ(alphabet: Alphabet, relations: Sequence[Rule], u: str, v: str, budget: Budget) -> Answer[bool]:
    for word in (u, v):
        face = _face(word, relations, budget)
        if not set(u + v).issubset(face):
            evidence, note = _answer(alphabet, face, (0,) * len(face), 0)
            return Answer(False, METHOD, evidence, [f"{note}, and only one of the words contains a zero"])
    lattice = Lattice(_differences(relations, face), len(face), budget)
    goal = tuple(a - b for a, b in zip(tally(u, face), tally(v, face)))
    if goal not in lattice:
        for modulus in (0, *lattice.torsion(budget)[-1:]):
            if (weights := _weights(lattice, goal, modulus, budget)) is not None:
                evidence, note = _answer(alphabet, face, weights, modulus)
                return Answer(False, METHOD, evidence, [f"{note}, and the words' weights differ"])
    raise Undecided("counting letters does not tell the words apart")
