"""Certificates of answers."""

from typing import TYPE_CHECKING, cast

from .. import syntax as s
from ..errors import Mistake
from ..files import write_whole
from ..limits import CERTIFICATE_SIZE, PastLimit
from ..runtime.answer import Answer, Undecided
from ..runtime.budget import Budget
from .registry import Call, command
from .unification import read_goal

if TYPE_CHECKING:
    from ..compiler.protocol import ProtocolDraft
    from ..evaluator import Question
    from ..runtime.proofs.certificates import Certificate
    from ..runtime.words.system import WordSystem

EXAMPLE = 'monoid S3 = <a, b | a^2, b^3, (ab)^2>\nsize => 6\ncertify "s3.json"'


def _certificate(question: "Question", budget: Budget) -> "Certificate":
    from ..runtime.proofs import certificates

    request, draft, answer = question
    name, arguments = request.command, cast(tuple[s.Expression, ...], request.arguments)
    if isinstance(answer, Undecided):
        raise Undecided(f"the last answer, to '{name}', was unknown, so there is nothing to certify")
    if name in ("equal", "explain"):
        u, v = map(draft.read, arguments)
        return certificates.equality(draft.system, u, v, answer, budget)
    if name == "normal":
        return certificates.normal_form(draft.system, draft.read(arguments[0]), answer, budget)
    if name in ("rules", "complete"):
        return certificates.rules(draft.system, budget)
    if name == "size":
        return certificates.size(draft.system, answer, budget)
    if name == "unify":
        return certificates.unifiers(draft.system, read_goal(draft, *arguments), answer, budget)
    if name in ("loop", "terminates"):
        origin = draft.read(arguments[0]) if arguments and arguments[0] is not None else None
        return certificates.termination(cast("WordSystem", draft.system), origin, answer)
    if name == "secure":
        protocol = cast("ProtocolDraft", draft)
        return certificates.attack(protocol.moves, protocol.symmetric, answer)
    raise Undecided(f"an answer of '{name}' has no certificate yet")


@command('certify "FILE"', "one_string", example=EXAMPLE, kinds=None, saved=False)
def certify(call: Call, name: s.String) -> Answer[object]:
    """Write a certificate of the last answer, which `rw --check FILE` checks without the engines.

    There are certificates for `equal`, `explain`, `normal`, `size`, `rules`, `complete`, `unify`, `loop`,
    `terminates` and `secure`. The file is replaced only once the checker has accepted the certificate.
    """
    path, question = call.path(name), call.evaluator.last_question
    if question is None:
        raise Mistake("there is no answer to certify yet; ask first, as in: size")
    try:
        data, _ = _certificate(question, call.budget).seal(call.budget)
    except PastLimit as refusal:
        raise Undecided(f"the certificate would be {refusal.message}") from None
    except (KeyboardInterrupt, MemoryError):
        question.draft.forget()  # it need not be the current system, which the evaluator looks after
        raise
    if len(data) > CERTIFICATE_SIZE.most:
        raise Undecided(f"the certificate would be {CERTIFICATE_SIZE.refusal().message}")
    try:
        write_whole(path, data)
    except Mistake as mistake:
        raise Mistake(mistake.message, name) from None
    return Answer(path, "a certificate that the checker accepted", {"bytes": len(data)})
