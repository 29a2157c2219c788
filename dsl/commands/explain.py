"""Why two words are equal, or are not."""

from .. import syntax as s
from ..runtime.answer import Answer
from .registry import Call, command


@command(
    "explain U = V", "one_equation", example="monoid S3 = <a, b | a^2, b^3, (ab)^2>\nexplain aba = bb => yes"
)
def explain(call: Call, left: s.Expression, right: s.Expression) -> Answer[object]:
    """Derive U = V from the declared relations, or say why they differ.

    A short proof is one chain, with each part marked before it is rewritten. A long one has numbered lemmas.
    """
    from ..runtime.proofs import derive

    system, u, v = call.system, call.read(left), call.read(right)
    answer = system.equal(u, v, call.budget)
    if answer.value:
        return Answer(derive(system, [(u, v)], call.budget).record(system), "a derivation from the relations")
    notes = list(answer.notes)
    if not notes:
        forms = answer.evidence.get("normal_forms") or [system.normal(w, call.budget).value for w in (u, v)]
        assert isinstance(forms, list)
        notes.append(f"their normal forms differ: {forms[0]} and {forms[1]}")
    return Answer(False, answer.method, answer.evidence, notes)
