"""Why two words are equal, or are not."""

from .. import syntax as s
from ..limits import PastLimit
from ..runtime.answer import Answer, Undecided
from .registry import Call, command


@command(
    "explain U = V", "one_equation", example="monoid S3 = <a, b | a^2, b^3, (ab)^2>\nexplain aba = bb => yes"
)
def explain(call: Call, left: s.Expression, right: s.Expression) -> Answer[object]:
    """Derive U = V from the declared relations, or say why they differ.

    A short proof is one chain, with each part marked before it is rewritten. A long one has numbered lemmas.
    """
    from ..runtime.proofs import derive
    from ..runtime.proofs.reasons import why_unequal

    system, refusal = call.system, None
    try:
        u, v = call.read(left), call.read(right)
    except PastLimit as past:
        u, v, refusal = call.read_element(left), call.read_element(right), past.message
    answer = system.equal(u, v, call.budget)
    if answer.value and refusal:
        raise Undecided(f"the equality holds, but its derivation is {refusal}")
    if answer.value:
        return Answer(derive(system, [(u, v)], call.budget).record(system), "a derivation from the relations")
    return Answer(False, answer.method, answer.evidence, why_unequal(system, u, v, answer, call.budget))
