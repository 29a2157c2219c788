"""What a certificate may claim, and by which methods. Each claim, once checked, returns its statement."""

from collections.abc import Callable
from typing import Any, TypeAlias

from .presentations import Ordering, Presentation
from .protocols import insecure
from .reading import PULSE, Node, parse, pulse
from .restating import commutative, extended
from .termination import check_termination
from .terms import Terms
from .vectors import Echelon, VectorRules, Vectors
from .words import LONGEST_WORD, WordRules, Words

FORMAT = "rw certificate"
VERSION = 1

Monoid: TypeAlias = Words | Vectors


def check(data: bytes, interrupt: Callable[[], None] = lambda: None) -> list[str]:
    """The lines of the statement proved, or `Rejected`. `interrupt` is called often, and may raise."""
    token = PULSE.set(interrupt)
    try:
        root = parse(data)
        root["format"].choice([FORMAT])
        later = root["version"].integer(1) > VERSION
        root["version"].need(not later, f"a later version of rw wrote this; this one reads version {VERSION}")
        _, _, system, claim, proof = root.fields("format", "version", "system", "claim", "proof")
        kind = system["kind"].choice([*KINDS, "protocol"])
        if kind == "protocol":
            return insecure(system, claim, proof)
        reader, claims = KINDS[kind]
        presentation = reader(system)
        statement = claims[claim["that"].choice(claims)](presentation, claim, proof)
        return [*presentation.describe(), *statement]
    finally:
        PULSE.reset(token)


def _derived(system: Presentation[Any], proof: Node) -> set[tuple[Any, Any]]:
    proof["by"].choice(["derivation"])
    return system.derived(proof.fields("by", "lemmas")[1])


def _normal_forms(system: Any, proof: Node) -> Any:
    """Rules, checked to give each class of the presentation one normal form."""
    group = system.kind == "commutative group"
    proof["by"].choice(["echelon" if group else "convergent"])
    _, lemmas, listed, *_ = proof.fields("by", "lemmas", "rules", *["ordering"] * (not group))
    rules, letters, derived = system.pairs(listed), len(system.names), system.derived(lemmas)
    for rule, place in zip(rules, listed.items()):
        place.need(rule in derived, "this rule is neither a relation nor a lemma")
    forms: Any
    if group:
        forms = Echelon(rules, letters, listed)
    else:
        ordering = Ordering(proof["ordering"], system.ORDERINGS, letters)
        for rule, place in zip(rules, listed.items()):
            place.need(system.greater(*rule, ordering), "the left side is not greater than the right")
        forms = (WordRules if isinstance(system, Words) else VectorRules)(rules, letters, listed)
        forms.check_pairs()
    for number, (u, v) in enumerate(system.relations):
        listed.need(forms.normal(u) == forms.normal(v), f"the rules do not join relation {number}")
    return forms


def _weigher(system: Monoid, proof: Node) -> Callable[[Any], int | None]:
    """A homomorphism to the integers, or to those modulo a number, with an absorbing zero, None, added."""
    _, listed, bound = proof.fields("by", "weights", "modulus")
    modulus, group = bound.integer(), system.kind == "commutative group"
    weights = {
        letter: weight.integer(None)
        for letter, weight in enumerate(listed.items(len(system.names)))
        if weight.value is not None or group  # a zero has no inverse
    }

    def weigh(word: Any) -> int | None:
        pulse()
        exponents = system.exponents(word)
        if any(letter not in weights for letter, _ in exponents):
            return None
        total = sum(weights[letter] * count for letter, count in exponents)
        return total % modulus if modulus else total

    for number, (u, v) in enumerate(system.relations):
        listed.need(weigh(u) == weigh(v), f"the sides of relation {number} differ in weight")
    return weigh


def _action(system: Words, proof: Node) -> Callable[[str], list[int]]:
    """A homomorphism to the maps of a finite set. The first letter of a word acts first."""
    _, listed = proof.fields("by", "action")
    rows = listed.items(len(system.names))
    points = len(rows[0].items()) if rows else 0
    maps = [row.integers(0, points, points) for row in rows]

    def act(word: str) -> list[int]:
        images = list(range(points))
        for letter in word:
            pulse()
            images = list(map(maps[ord(letter)].__getitem__, images))
        return images

    for number, (u, v) in enumerate(system.relations):
        listed.need(act(u) == act(v), f"the sides of relation {number} act differently")
    return act


def _method(system: Monoid, proof: Node, *others: str) -> str:
    return proof["by"].choice(["echelon" if system.kind == "commutative group" else "convergent", *others])


def _restated(system: Any, proof: Node) -> tuple[Any, Callable[[Any], Any], Node]:
    """The presentation of the same monoid that the proof works in, the map to it, and the proof there."""
    if isinstance(system, Words) and proof["by"].value == "definitions":
        _, definitions, inner = proof.fields("by", "definitions", "proof")
        return extended(system, definitions), lambda word: word, inner
    if isinstance(system, Words) and proof["by"].value == "commuting":
        _, lemmas, inner = proof.fields("by", "lemmas", "proof")
        return *commutative(system, lemmas, group=inner["by"].value == "echelon"), inner
    return system, lambda word: word, proof


def _equal(system: Presentation[Any], claim: Node, proof: Node) -> list[str]:
    u, v = map(system.element, claim.fields("that", "left", "right")[1:])
    claim.need((u, v) in _derived(system, proof) or u == v, "this is neither a relation nor a lemma")
    return [f"{system.spell(u)} = {system.spell(v)}"]


def _unequal(system: Any, claim: Node, proof: Node) -> list[str]:
    u, v = map(system.element, claim.fields("that", "left", "right")[1:])
    other, into, proof = _restated(system, proof)
    method = _method(other, proof, "weights", *["action"] * isinstance(other, Words))
    image: Callable[[Any], object]
    if method == "action":
        image = _action(other, proof)
    else:
        image = _weigher(other, proof) if method == "weights" else _normal_forms(other, proof).normal
    claim.need(image(into(u)) != image(into(v)), "the proof does not tell these apart")
    return [f"{system.spell(u)} is not equal to {system.spell(v)}"]


def _size(system: Monoid, claim: Node, proof: Node) -> list[str]:
    _, size = claim.fields("that", "size")
    claimed = None if size.value == "infinite" else size.integer()
    system, _, proof = _restated(system, proof)
    if _method(system, proof, "weights") == "weights":
        _weigher(system, proof)
        onto = proof["modulus"].value == 0 and any(proof["weights"].value)
        proof.need(onto, "only integer weights, not all 0, show a size")
        count = None
    elif (count := _normal_forms(system, proof).count()) is not None:
        count -= not system.unital
    size.need(claimed == count, "the proof gives another size")
    return [f"the number of elements is {size.value}"]


def _claimed_ordering(system: Monoid, claim: Node, proof: Node) -> str:
    ordering = Ordering(claim["ordering"], system.ORDERINGS, len(system.names))
    claim["ordering"].need(
        claim["ordering"].value == proof["ordering"].value, "the proof has another ordering"
    )
    return ordering.spell(system.name)


def _normal(system: Any, claim: Node, proof: Node) -> list[str]:
    word, form = map(system.element, claim.fields("that", "ordering", "word", "form")[2:])
    claim["form"].need(
        _normal_forms(system, proof).normal(word) == form, "the rules give another normal form"
    )
    ordering = _claimed_ordering(system, claim, proof)
    return [f"the least word equal to {system.spell(word)}, under {ordering}, is {system.spell(form)}"]


def _rules(system: Any, claim: Node, proof: Node) -> list[str]:
    _, _, listed = claim.fields("that", "ordering", "rules")
    rules, forms = system.pairs(listed), _normal_forms(system, proof)
    listed.need(rules == system.pairs(proof["rules"]), "the proof has other rules")
    for (_, right), place in zip(rules, listed.items()):
        place.need(forms.normal(right) == right, "the right side can be rewritten")
    ordering, count = _claimed_ordering(system, claim, proof), f"{len(rules):,} rule{'s' * (len(rules) != 1)}"
    return [f"the reduced convergent system under {ordering} has {count}", *system.listed(rules, "->")]


def _with_added_letters(system: Words, claim: Node, proof: Node) -> list[str]:
    _, names, definitions, inner = claim.fields("that", "letters", "definitions", "claim")
    larger, count = extended(system, definitions, names), len(system.names)
    that, added = inner["that"].choice(["normal", "rules"]), larger.relations[len(system.relations) :]
    lines = ["and the added letters", *larger.listed(added, "="), *_ORDERED[that](larger, inner, proof)]
    if that == "normal":
        form = larger.read(inner["form"])
        longest = max((len(word) for _, word in added), default=1)
        inner.need(len(form) * longest <= LONGEST_WORD, "the form is too long to write out")
        written = form.translate({count + at: word for at, (_, word) in enumerate(added)})
        lines.append(f"which without them is {system.spell(written)}")
    return lines


def _solves(system: Any, claim: Node, proof: Node) -> list[str]:
    _, shape, left, right, solutions = claim.fields("that", "form", "left", "right", "solutions")
    form, derived = shape.choice(["two", "one", "same"]), _derived(system, proof)
    u, v = system.read(left), system.read(right)
    solutions.need(solutions.items(), "there is no solution here")
    lines = []
    for solution in solutions.items():
        if form == "two":
            x, y = map(system.read, solution.items(2))
            sides = system.product(u, x), system.product(v, y)
            lines.append(f"  ?x = {system.spell(x)} ?z, ?y = {system.spell(y)} ?z")
        else:
            x = system.element(solution.items(1)[0])
            sides = system.product(u, x), system.product(v, x) if form == "same" else v
            lines.append(f"  ?x = {system.spell(x)}")
        solution.need(
            sides in derived or sides[0] == sides[1], "no relation or lemma says that this solves it"
        )
    goal = f"{system.spell(u)} ?x = {system.spell(v)}{ {'two': ' ?y', 'one': '', 'same': ' ?x'}[form] }"
    return [f"{goal} is solved by", *lines, "(it is not claimed that every solution is of this form)"]


class Rules(Words):
    """Here each relation has a direction."""

    def describe(self) -> list[str]:
        head = f"in the rewriting system on {self.alphabet() or 'no letters'}"
        return [f"{head} with {'the' if self.relations else 'no'} rules", *self.listed(self.relations, "->")]

    def replay(self, word: str, steps: Node) -> str:
        for step in steps.items():
            pulse()
            number, position = step.items(2)
            word = self.apply(word, *self.relations[number.integer(0, len(self.relations))], position)
        return word


def _loops(system: Rules, claim: Node, proof: Node) -> list[str]:
    word = system.read(claim.fields("that", "word")[1])
    proof["by"].choice(["loop"])
    _, lead, steps = proof.fields("by", "lead", "steps")
    start = system.replay(word, lead)
    steps.need(steps.items(), "a loop has at least one step")
    steps.need(
        start in system.replay(start, steps), "the steps do not end in a word that contains their start"
    )
    loop = (
        f"rewrites to {system.spell(start)}, which " * (start != word) + "rewrites to a word that contains it"
    )
    return [f"{system.spell(word)} {loop}, so the rules do not terminate"]


def _terminates(system: Rules, claim: Node, proof: Node) -> list[str]:
    claim.fields("that")
    proof["by"].choice(["rule removal"])
    check_termination(system.relations, len(system.names), proof.fields("by", "steps")[1])
    return ["every way of rewriting ends, so no word loops"]


Claims: TypeAlias = dict[str, Callable[[Any, Node, Node], list[str]]]

_UNORDERED: Claims = {"equal": _equal, "unequal": _unequal, "size": _size, "solves": _solves}
_ORDERED: Claims = {**_UNORDERED, "normal": _normal, "rules": _rules}
_WORDS: Claims = {**_ORDERED, "with added letters": _with_added_letters}

KINDS: dict[str, tuple[Callable[[Node], Presentation[Any]], Claims]] = {
    "monoid": (Words, _WORDS),
    "semigroup": (Words, _WORDS),
    "commutative monoid": (Vectors, _ORDERED),
    "commutative semigroup": (Vectors, _ORDERED),
    "commutative group": (Vectors, _UNORDERED),
    "theory": (Terms, {"equal": _equal}),
    "rewriting system": (Rules, {"loops": _loops, "terminates": _terminates}),
}
