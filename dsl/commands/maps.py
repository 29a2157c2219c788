"""Maps between two presentations."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Any, TypeAlias, cast

from .. import compiler
from .. import syntax as s
from ..compiler.presentation import PresentationDraft
from ..errors import Located, Mistake, listing
from ..runtime.answer import Answer
from ..runtime.budget import Budget
from ..runtime.schedule import Method, every
from .registry import COMMUTATIVE, PRESENTATIONS, Call, command, names_in_scope

Presentation: TypeAlias = PresentationDraft[Any]
Target: TypeAlias = s.Instance | list[s.Clause]


def _target(call: Call, target: Target) -> Presentation:
    """A presentation written in place is of the current system's kind."""
    if isinstance(target, list):
        place = call.request.place
        body = tuple(s.Declaration(place, clause) for clause in target)
        draft = compiler.define(
            s.Definition(place, call.draft.kind, "the target", (), body), "the target", {}, call.budget
        )
        return cast(Presentation, draft)
    found = call.evaluator.scope.use(target, call.budget).current
    if not isinstance(found, PresentationDraft) or found.kind not in PRESENTATIONS:
        raise Mistake(f"{target.name} is no monoid, semigroup or group", target)
    return found


def _checks(
    source: Presentation, target: Presentation, images: Mapping[int, Any], where: Located
) -> Iterator[Method[bool]]:
    """That each relation of the source holds of the images of its letters."""
    algebra, letters = target.algebra(), source.letters

    def image(powers: list[tuple[int, int]]) -> Any:
        factors = [algebra.power(images[slot if e > 0 else slot + 1], abs(e), where) for slot, e in powers]
        return target.for_system(algebra.product(factors, where))

    def check(u: list[tuple[int, int]], v: list[tuple[int, int]]) -> Method[bool]:
        left, right = image(u), image(v)

        def ask(budget: Budget) -> Answer[bool]:
            answer = target.system.equal(left, right, budget)
            if answer.value:
                return Answer(True, answer.method)
            sides = [target.system.element(left), target.system.element(right)]
            note = f"a relation of {source.name} would make {sides[0]} = {sides[1]}, which fails in {target.name}"
            return Answer(False, answer.method, {"unequal": sides}, [note])

        return ask

    live = letters.live()
    yield from (check(source.powers(u), source.powers(v)) for u, v, _ in source.relations)
    for slot in live:
        if (inverse := letters.inverse(slot)) is not None:
            yield check([(slot, 1), (inverse, 1)], [])
    if source.kind in COMMUTATIVE and target.kind not in COMMUTATIVE:
        yield from (check([(a, 1), (b, 1)], [(b, 1), (a, 1)]) for a, b in combinations(live, 2))


@command(
    "homomorphism TARGET: a -> x, ...",
    "mapping",
    example="monoid B = <a, b | ab>\nhomomorphism <x | x^3>: a -> x, b -> x^2 => yes",
    kinds=PRESENTATIONS,
    choices=names_in_scope,
)
def homomorphism(call: Call, named: Target, *arrows: s.Equation) -> Answer[object]:
    """Decide whether a map of the letters respects every relation.

    TARGET is a system's name, or a presentation of the same kind as the current system.
    """
    source, target, images = cast(Presentation, call.draft), _target(call, named), dict[int, Any]()
    letters = source.letters
    for arrow in arrows:
        powers = source.powers(source.evaluate(arrow.sides[0], {}))
        if len(powers) != 1 or abs(powers[0][1]) != 1:
            raise Mistake("a single letter stands before each arrow", arrow)
        if (slot := powers[0][0] + (powers[0][1] < 0)) in images:
            raise Mistake(f"'{letters.names[slot]}' is mapped twice", arrow)
        images[slot] = PresentationDraft.evaluate(target, arrow.sides[1], {})
    for slot in letters.live():
        if slot not in images and (inverse := letters.inverse(slot)) in images:
            images[slot] = target.algebra().inverse(images[inverse], arrows[0])
    if missing := listing(letters.names[slot] for slot in letters.live() if slot not in images):
        raise Mistake(f"the map leaves out {missing}", arrows[0])
    return every(_checks(source, target, images, arrows[0]), call.budget)


@command(
    "equivalent TARGET",
    "one_target",
    example="monoid M = <a, b | a^2, b^2, (ab)^2>\nequivalent <a, b | a^2, b^2, ab = ba> => yes",
    kinds=PRESENTATIONS,
    choices=names_in_scope,
)
def equivalent(call: Call, named: Target) -> Answer[object]:
    """Decide whether another presentation has the same letters and makes the same words equal."""
    pair = cast(Presentation, call.draft), _target(call, named)
    slots = [{draft.letters.names[slot]: slot for slot in draft.letters.live()} for draft in pair]
    if odd := listing(sorted(slots[0].keys() ^ slots[1].keys())):
        return Answer(False, "the alphabets", notes=[f"only one of them has {odd}"])
    checks: list[Method[bool]] = []
    for here, there in ((0, 1), (1, 0)):
        images = {
            slot: pair[there].algebra().letter(slots[there][name]) for name, slot in slots[here].items()
        }
        checks += _checks(pair[here], pair[there], images, s.String("", 0))
    return every(checks, call.budget)
