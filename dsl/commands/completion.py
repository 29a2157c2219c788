"""Completion, and what follows from it."""

from .. import syntax as s
from ..runtime.answer import Answer, Undecided
from .registry import Call, command

S3 = "monoid S3 = <a, b | a^2, b^3, (ab)^2>\n"
BICYCLIC = "monoid B = <p, q | pq>\n"


@command("complete", example=S3 + "complete => 6")
def complete(call: Call) -> Answer[object]:
    """Find the reduced convergent system, and count its rules.

    Stopped by a limit or by Ctrl-C, it resumes when asked again. Other commands complete as they need to.
    """
    return call.system.complete(call.budget)


@command("rules", example="monoid M = <a, b | ab = ba, b^2>\nrules => ba -> ab, b^2 -> 1")
def rules(call: Call) -> Answer[object]:
    """List the reduced convergent system, ascending by left side."""
    return call.system.rules(call.budget)


@command("normal W", "one_word", example=S3 + "normal babab => b")
def normal(call: Call, word: s.Expression) -> Answer[object]:
    """Find the normal form of W: the least word equal to it."""
    return call.system.normal(call.read_element(word), call.budget)


@command("equal U = V", "one_equation", example=S3 + "equal ab = ba => no")
def equal(call: Call, u: s.Expression, v: s.Expression) -> Answer[object]:
    """Decide whether the relations make U and V equal."""
    return call.system.equal(call.read_element(u), call.read_element(v), call.budget)


@command("compare U, V", "two_words", example=S3 + "compare b, aa => <")
def compare(call: Call, u: s.Expression, v: s.Expression) -> Answer[object]:
    """Compare U and V, as written, in the system's ordering."""
    return call.system.compare(call.read(u), call.read(v), call.budget)


@command("size", example=S3 + "size => 6")
def size(call: Call) -> Answer[object]:
    """Count the elements. A monoid counts its identity; a semigroup has none added."""
    return call.system.size(call.budget)


@command("elements N", "one_integer", example=BICYCLIC + "elements 5 => 1, p, q, p^2, qp")
def elements(call: Call, count: s.Integer) -> Answer[object]:
    """List the first N normal forms, shortest first."""
    return call.system.elements(call.count(count), call.budget)


@command("growth N", "one_integer", example="group F = <a, b | >\ngrowth 3 => 1, 4, 12, 36")
def growth(call: Call, length: s.Integer) -> Answer[object]:
    """Count the normal forms of each length from 0 to N, and give their rational series."""
    answer = call.system.growth(call.count(length), call.budget)
    # Writing an integer in decimal costs the square of its length.
    if sum(count.bit_length() ** 2 for count in answer.value) > 10**12:
        raise Undecided("these counts have too many digits to write out; ask for fewer")
    return answer
