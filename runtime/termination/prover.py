"""Termination proofs for string rules: all techniques take turns, and start again when one removes rules."""

from collections.abc import Callable, Iterator, Sequence

from ..answer import Answer, Undecided
from ..budget import Budget
from ..words.orderings import Rule
from .dependency_pairs import remove_all_pairs
from .match_bounds import bound_matches
from .matrices import remove_by_matrices
from .path_order import orient_by_path_order
from .steps import Entrant, Rules, Search, Step, counted, first_found, in_turn
from .tiling import weigh_tiles
from .weights import weigh_letters

_MOST_NOTES = 12
_MOST_RULES_SHOWN = 3
_LONGEST_RULE_SHOWN = 24
# Letters in all rules. Above it SAT rarely helps, and tiling often does.
_LARGE = 150
# Automata and pairs take a rule in one move, which must stay short.
_LONGEST_RULE = 2000


class Prover:
    """Looks for a proof that the rules terminate. Letters are the code points below `letters`."""

    def __init__(self, rules: Sequence[Rule], letters: int, spell: Callable[[str], str]) -> None:
        self._declared, self._letters, self._spell = list(rules), letters, spell
        self._rules = dict(enumerate(rules))
        self._steps: list[Step] = []
        self._search: Search[Step] | None = None
        # The techniques assume that no left side is empty; either kind of rule runs for ever.
        self._hopeless = any(not left or left == right for left, right in rules)

    def prove(self, budget: Budget) -> Answer[bool]:
        """True, with the proof. Called again after `OutOfBudget`, it resumes."""
        while self._rules:
            if self._hopeless:
                raise Undecided(f"no technique removes any of the last {counted(len(self._rules), 'rule')}")
            budget.check()
            budget.report("termination", rules=len(self._rules))
            # A search that an exception has passed through cannot go on, so it is then made anew.
            search, self._search = self._search or self._next_step(), None
            try:
                next(search)
                self._search = search
            except StopIteration as end:
                self._take(end.value)
        techniques = dict.fromkeys(step.technique for step in self._steps)
        proof = [
            {
                "technique": step.technique,
                "mirrored": step.mirrored,
                **step.certificate,
                "removes": step.removes,
            }
            for step in self._steps
        ]
        return Answer(True, ", ".join(techniques) or "no rules", {"proof": proof}, self._notes())

    def _take(self, step: Step | None) -> None:
        if step is None:
            self._hopeless = True
        else:
            self._steps.append(step)
            gone = set(step.removes)
            self._rules = {index: rule for index, rule in self._rules.items() if index not in gone}

    def _next_step(self) -> Search[Step]:
        rules, letters = self._rules, self._letters
        if step := (yield from weigh_letters(rules, letters, self._spell)):
            return step
        large = sum(len(left) + len(right) for left, right in rules.values()) > _LARGE
        mirror = {index: (left[::-1], right[::-1]) for index, (left, right) in rules.items()}
        searches = [*self._searches(rules, large)]
        searches += [(_mirrored(search), terms) for search, terms in self._searches(mirror, large)]
        searches.append((remove_by_matrices(rules, letters), Entrant(0.1 if large else 0.7, 0.05)))
        return (yield from first_found(searches))

    def _searches(self, rules: Rules, large: bool) -> Iterator[tuple[Search[Step], Entrant]]:
        yield orient_by_path_order(rules, self._spell), Entrant(0.3)
        if any(len(left) + len(right) > _LONGEST_RULE for left, right in rules.values()):
            return
        yield bound_matches(rules), Entrant(1 if large else 0.5)
        # Two lanes, so that one hard linear program does not hold up the wider tiles.
        narrow = (weigh_tiles(rules, self._letters, width) for width in (2, 3, 4, 6))
        wide = (weigh_tiles(rules, self._letters, width) for width in (5, 7, 9, 11, 14))
        yield in_turn(narrow), Entrant(2 if large else 0.25)
        yield in_turn(wide), Entrant(0.5 if large else 0.25, 0.03)
        yield remove_all_pairs(rules, self._letters), Entrant(0.4 if large else 3, 0.01)

    def _notes(self) -> list[str]:
        notes = []
        for step in self._steps:
            side = " on the mirror" if step.mirrored else ""
            notes.append(f"{step.technique}{side} ({step.detail}): {self._removal(step)}")
        if len(notes) > _MOST_NOTES:
            notes[_MOST_NOTES - 2 : -1] = [f"… {counted(len(notes) - _MOST_NOTES + 1, 'more step')}"]
        return notes

    def _removal(self, step: Step) -> str:
        rules = [self._declared[index] for index in step.removes]
        if len(rules) > _MOST_RULES_SHOWN or any(len(u + v) > _LONGEST_RULE_SHOWN for u, v in rules):
            return f"removes {counted(len(rules), 'rule')}"
        return "removes " + ", ".join(f"{self._spell(left)} -> {self._spell(right)}" for left, right in rules)


def _mirrored(search: Search[Step]) -> Search[Step]:
    step = yield from search
    return step and step._replace(mirrored=True)
