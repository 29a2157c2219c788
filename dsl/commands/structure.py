"""Questions about a system as a whole, and about its elements' places in it."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, cast

from .. import syntax as s
from ..errors import Mistake, listing, unknown
from ..runtime.answer import Answer
from .registry import PRESENTATIONS, WORDS, Call, command

if TYPE_CHECKING:
    from ..compiler.protocol import ProtocolDraft
    from ..evaluator import Evaluator

BICYCLIC = "monoid B = <a, b | ab>\n"
GREEN = ("R", "L", "J", "H", "D")


def _properties(evaluator: "Evaluator") -> Iterable[str]:
    from ..runtime.decision import properties

    return properties.of(None)


@command("is PROPERTY", "one_keyword", example=BICYCLIC + "is group => no", choices=_properties)
def is_(call: Call, name: s.String) -> Answer[object]:
    """Decide whether the system has a property.

    Of the monoid: `finite`, `trivial`, `commutative`, `group`, `free`, `cancellative`, `left_cancellative`,
    `right_cancellative`, `church_rosser`. Of the rules as written: `length_reducing`, `monadic`, `special`,
    `homogeneous`, `length_confluent`, `almost_confluent`, `preperfect`.
    """
    from ..runtime.decision import properties

    key, known = name.text.lower(), properties.of(call.system)
    if key in known:
        return known[key](call.system, call.budget)
    if key in properties.of(None):
        raise Mistake(f"'{key}' is not decided for a {call.draft.kind}; choose from {listing(known)}", name)
    if key in call.evaluator.commands:
        raise Mistake(f"'{key}' is a command of its own, without 'is'", name)
    raise Mistake(unknown("property", name.text, known), name)


@command(
    "green R U, V",
    "named_words",
    example=BICYCLIC + "green R b, ba => yes",
    kinds=PRESENTATIONS,
    choices=lambda evaluator: GREEN,
)
def green(call: Call, relation: s.String, u: s.Expression, v: s.Expression) -> Answer[object]:
    """Decide one of Green's relations: `R`, `L`, `J`, `H` or `D`."""
    from ..runtime.decision import commuting, sentences

    if relation.text.upper() not in GREEN:
        raise Mistake(unknown("relation", relation.text, GREEN), relation)
    if call.draft.kind in WORDS:
        return sentences.green(call.words, relation.text.upper(), call.read(u), call.read(v), call.budget)
    return commuting.green(cast(Any, call.system), call.read(u), call.read(v), call.budget)


@command(
    "period W", "one_word", example="monoid M = <a | a^5 = a^2>\nperiod a => [2, 3]", kinds=PRESENTATIONS
)
def period(call: Call, word: s.Expression) -> Answer[object]:
    """Find the least n and k with W^(n+k) = W^n, or say that the powers of W all differ."""
    from ..runtime.decision import commuting, periods

    ask = periods.period if call.draft.kind in WORDS else commuting.period
    return ask(cast(Any, call.system), call.read(word), call.budget)


@command("table", example="monoid M = <a | a^2>\ntable => [0, 1], [1, 0]", kinds=PRESENTATIONS)
def table(call: Call) -> Answer[object]:
    """Give the multiplication table, by the places of the normal forms, shortest first, from 0."""
    from ..runtime.decision import tables

    return tables.table(cast(Any, call.system), call.budget)


@command("simplify", example="monoid M = <a, b, c | c = ab, cc = c, abab = ab>\nsimplify", kinds=WORDS)
def simplify(call: Call) -> Answer[object]:
    """Find a smaller presentation of the same monoid by Tietze moves, and show each move."""
    from ..runtime.decision import tietze

    return tietze.simplify(call.words, call.budget)


@command("secure", example="protocol Echo { X: EY; Y: EX DY }\nsecure => no", kinds=("protocol",))
def secure(call: Call) -> Answer[object]:
    """Decide whether no saboteur can read the message; if one can, show the attack."""
    from ..runtime.decision import protocols

    protocol = cast("ProtocolDraft", call.draft)
    if not protocol.moves:
        raise Mistake("this protocol has no moves yet; the first is written X: EY")
    return protocols.secure(protocol.moves, protocol.symmetric, call.budget)
