"""Rules as written: each `rule` in its own direction, and each `relation` as the ordering orients it."""

from .. import syntax as s
from ..errors import Mistake
from ..runtime.answer import Answer
from .registry import COMMUTATIVE_MONOIDS, THEORY, WORDS, Call, command

REWRITING = WORDS + COMMUTATIVE_MONOIDS + THEORY
COINS = "commutative monoid Coins { alphabet p n d; rule p^5 -> n, n^2 -> d }\n"
FORK = "commutative monoid Fork { alphabet a b c; rule ab -> c, a^2 -> b }\n"


@command("rewrite W", "one_word", example=COINS + "rewrite p^17 => p^2 n d", kinds=REWRITING)
def rewrite(call: Call, word: s.Expression) -> Answer[object]:
    """Rewrite W by the rules as written until none applies, and show the steps.

    In a word, the match that ends first is rewritten: the longest there, then the rule declared first.
    In a commutative system, the first rule that applies is applied as often as it can be.
    """
    return call.system.written.rewrite(call.read(word), call.budget)


@command("pairs", example=FORK + "pairs", kinds=REWRITING)
def pairs(call: Call) -> Answer[object]:
    """List the critical pairs of the rules as written, and say which are joinable."""
    from ..runtime import rewriting

    return rewriting.pairs(call.system.written, call.budget)


@command("confluent [W]", "maybe_word", example=FORK + "confluent => no", kinds=REWRITING)
def confluent(call: Call, word: s.Expression | None = None) -> Answer[object]:
    """Decide whether any two ways of rewriting a word can always meet again; with W, within its class."""
    from ..runtime.rewriting import Confluence

    if word is not None:
        from ..runtime.decision.literal import confluent_on

        if call.draft.kind not in WORDS:
            raise Mistake(f"for a {call.draft.kind}, 'confluent' takes no argument", word)
        return confluent_on(call.words, call.read(word), call.budget)
    return Confluence(call.system.written, call.budget).decide(call.budget)
