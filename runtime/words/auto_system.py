"""A system declared with `order auto`."""

from functools import cached_property

from ..answer import Answer
from ..budget import Budget, OutOfBudget
from ..completion import Completion
from ..system import Arrow, Element
from .alphabet import Word
from .auto import OrderSearch
from .found import Found
from .system import WordSystem

METHOD = "Knuth-Bendix completion, after a search for an order"


def _attempts(search: OrderSearch) -> str:
    return f"{search.attempts:,} attempt{'s' * (search.attempts != 1)}"


class AutoSystem(WordSystem):
    """`complete`, `rules`, `normal` and `elements` follow what the search finds.

    To all else this is the declared presentation under shortlex, so no added letter reaches it.
    """

    @cached_property
    def order_search(self) -> OrderSearch:
        return OrderSearch(self, large=True)

    def _found(self, budget: Budget) -> Found:
        search = self.order_search
        try:
            return search.run(budget)
        except OutOfBudget as stop:
            if stop.limit == "slice" or search.found is not None:
                raise
            advice = (
                "ask again to resume" if stop.limit == "cancelled" else f"raise {stop.limit} and ask again"
            )
            reason = f"{stop.reason}: no order found in {_attempts(search)}, and there may be none"
            raise OutOfBudget(stop.limit, f"{reason}; {advice}", {"attempts": search.attempts}) from None

    def advice(self, stop: OutOfBudget, engine: Completion[str]) -> str:
        return (
            f" under shortlex, which this question needs, and may never end; raise {stop.limit} and ask again"
        )

    def state(self) -> str:
        search = self.order_search
        if search.found is not None:
            return search.found.system.state()
        return f"stopped after {_attempts(search)}" if search.attempts else "not yet completed"

    def complete(self, budget: Budget) -> Answer[int]:
        found = self._found(budget)
        count = found.system.convergent(budget).rule_count
        return Answer(count, METHOD, found.evidence(), found.declarations())

    def rules(self, budget: Budget) -> Answer[list[Arrow]]:
        found = self._found(budget)
        letters = found.alphabet()
        rules = [
            Arrow(Word(letters, u), Word(letters, v)) for u, v in found.system.convergent(budget).rules()
        ]
        return Answer(rules, METHOD, found.evidence(), found.declarations())

    def normal(self, raw: str, budget: Budget) -> Answer[Element[str]]:
        found = self._found(budget)
        return Answer(self.element(found.expand(found.system.normal_form(found.embed(raw), budget))), METHOD)

    def elements(self, count: int, budget: Budget) -> Answer[list[Element[str]]]:
        found = self._found(budget)
        words = found.system.elements(count, budget).value
        return Answer([self.element(found.expand(word.raw)) for word in words], METHOD)
