"""Whether rules as written can run for ever."""

from .. import syntax as s
from ..runtime.answer import Answer
from .registry import WORDS, Call, command

RUNAWAY = "monoid Runaway { alphabet a b; rule ab -> bbaa }\n"
SORT = "monoid Sort { alphabet a b; rule ba -> ab }\n"


@command("loop [W]", "maybe_word", example=RUNAWAY + "loop => yes\nloop ab => no", kinds=WORDS)
def loop(call: Call, word: s.Expression | None = None) -> Answer[object]:
    """Look for a word that rewrites to a word containing it, and show the steps.

    With W, it must be W or a word that W rewrites to. The answer is `no` only with a proof: the rules
    terminate, or W reaches finitely many words and none of them twice.
    """
    return call.words.written.termination.loop(None if word is None else call.read(word), call.budget)


@command("terminates", example=SORT + "terminates => yes", kinds=WORDS)
def terminates(call: Call) -> Answer[object]:
    """Decide whether every way of rewriting by the rules as written ends, and show the proof or a loop."""
    return call.words.written.terminates(call.budget)
