"""`terminates` and `loop`: the search for a loop, raced against the search for a proof that there is none."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from ..answer import Answer, Undecided
from ..budget import Budget
from ..rewriting import SHOWN_STEPS, derivation_notes
from ..schedule import Method, race
from .descent import Descent
from .loops import Loop, LoopSearch, replay

if TYPE_CHECKING:
    from ..words.rewriting import WordRewriting
    from .prover import Prover

# Most systems that people ask about terminate, so a loop gets this much for each second of the prover's.
LOOP_SHARE = 1 / 3
# Most loops are found sooner than the prover's solvers are loaded.
HEAD_START = 0.03


class Termination:
    """The work done so far on one system's rules. Asked again, it resumes."""

    def __init__(self, rewriting: "WordRewriting") -> None:
        self._rewriting = rewriting
        self._search = LoopSearch(rewriting.rules)
        self._descent: tuple[str, Descent] | None = None
        self._proof: Answer[bool] | None = None
        self._first_turn = True

    @cached_property
    def _prover(self) -> "Prover":
        from .prover import Prover

        alphabet = self._rewriting.alphabet
        return Prover(self._rewriting.rules, len(alphabet), alphabet.spell)

    def terminates(self, budget: Budget) -> Answer[bool]:
        def search(turn: Budget) -> Answer[Loop | None]:
            seconds = HEAD_START if self._first_turn else LOOP_SHARE * turn.remaining
            self._first_turn = False
            return self._any_loop((budget if seconds > turn.remaining else turn).slice(seconds))

        found = self._race(search, budget)
        return Answer(found.value is None, found.method, found.evidence, found.notes)

    def loop(self, origin: str | None, budget: Budget) -> Answer[bool]:
        found = self._race(self._searcher(origin), budget)
        return Answer(found.value is not None, found.method, found.evidence, found.notes)

    def find_loop(self, origin: str | None, budget: Budget) -> Loop | None:
        """A loop, or one that `origin` reaches. None when it is proved that there is none."""
        return self._race(self._searcher(origin), budget).value

    def _searcher(self, origin: str | None) -> Callable[[Budget], Answer[Loop | None]]:
        return self._any_loop if origin is None else lambda turn: self._loop_from(origin, turn)

    def _race(self, search: Method[Loop | None], budget: Budget) -> Answer[Loop | None]:
        try:
            return race([self._prove] if self._proof else [search, self._prove], budget)
        except Undecided as failure:
            failure.reason = f"neither a loop nor a proof of termination was found; {failure.reason}"
            raise

    def _prove(self, budget: Budget) -> Answer[Loop | None]:
        if self._proof is None:
            rules = self._rewriting.rules
            self._proof = self._prover.prove(budget) if rules else Answer(True, "no rules", {"proof": []})
            self._search = LoopSearch(rules)  # frees its closures
        return Answer(None, self._proof.method, self._proof.evidence, self._proof.notes)

    def _any_loop(self, budget: Budget) -> Answer[Loop | None]:
        loop = self._search.find(budget)
        return Answer(loop, "forward closures", self._evidence(loop), self._notes(loop))

    def _loop_from(self, origin: str, budget: Budget) -> Answer[Loop | None]:
        rewriting = self._rewriting
        if self._descent is None or self._descent[0] != origin:
            self._descent = origin, Descent(rewriting.rules, origin)
        descent, name = self._descent[1], rewriting.excerpt(origin, 0)
        if (lasso := descent.find(budget)) is None:
            words = "only itself" if descent.count == 1 else f"{descent.count:,} words, with no cycle"
            return Answer(
                None, "all descendants", {"descendants": descent.count}, [f"{name} reaches {words}"]
            )
        loop = replay(rewriting.rules, lasso.start, lasso.steps, budget)
        evidence = {**self._evidence(loop), "lead": [list(step) for step in lasso.lead]}
        lead = f"{name} rewrites to {rewriting.excerpt(loop.start, 0)}, which loops:"
        return Answer(loop, "descendants", evidence, [lead] * bool(lasso.lead) + self._notes(loop))

    def _evidence(self, loop: Loop) -> dict[str, object]:
        return {"start": self._rewriting.element(loop.start), "steps": [list(step) for step in loop.steps]}

    def _notes(self, loop: Loop) -> list[str]:
        rewriting, end = self._rewriting, self._rewriting.marked(loop.end, loop.start)
        told = rewriting.narrate(loop.start, loop.steps[:SHOWN_STEPS])
        if whole := len(told) == len(loop.steps):
            told[-1] = end, told[-1][1]
        notes = derivation_notes(rewriting.marked(loop.start, loop.start), told, len(loop.steps))
        return notes if whole else [*notes, f"-> {end}"]
