"""Proofs that tell elements apart or count them: an invariant, or normal forms on some generators."""

from collections.abc import Callable, Iterator, Mapping
from itertools import combinations
from typing import Any, TypeAlias, cast

from ..answer import Answer
from ..budget import Budget
from ..commutative.group import CommutativeGroup
from ..commutative.lattice import Lattice
from ..commutative.system import CommutativeSystem
from ..schedule import Method, race
from ..words import counts
from ..words.methods import FEW_POINTS, MOST_POINTS
from ..words.quotients import ActionSearch
from ..words.system import WordSystem
from .certificates_notation import ExtendedNotation, Json, Notation, VectorNotation, WordNotation

# Writing a proof out is slow and cannot resume, so the race only chooses which to write.
Plan: TypeAlias = Callable[[], Json | None]


def normal_forms(writer: Notation, budget: Budget) -> Json:
    if isinstance(writer.system, CommutativeGroup):
        return _echelon(writer, writer.system, budget)
    ordering, rules = writer.ordering(), writer.convergent_rules(budget)
    lemmas = writer.lemmas(rules, budget)
    return {"by": "convergent", "ordering": ordering, "rules": writer.pairs(rules), "lemmas": lemmas}


def _echelon(writer: Notation, group: CommutativeGroup, budget: Budget) -> Json:
    """The engine's rows end in different letters by rank, and a certificate's as it numbers them."""
    size = group.dimension
    backwards = writer.write(tuple(range(size)))[::-1]
    rows = (tuple(row[at] for at in backwards) for row in group.lattice(budget).rows.values())
    ranked = sorted(range(size), key=backwards.__getitem__)
    rules = [
        (tuple(row[at] for at in ranked), group.zero) for row in Lattice(rows, size, budget).rows.values()
    ]
    return {"by": "echelon", "rules": writer.pairs(rules), "lemmas": writer.lemmas(rules, budget)}


def invariant(writer: Notation, evidence: Mapping[str, Any]) -> Json | None:
    """The proof by the weights or the action that an answer brought with it."""
    if "modulus" in evidence and "weights" in evidence:
        weights = [evidence["weights"].get(name, 0) for name in writer.names]
        return {"by": "weights", "weights": weights, "modulus": evidence["modulus"]}
    if "action" in evidence and all(name in evidence["action"] for name in writer.names):
        return {"by": "action", "action": [evidence["action"][name] for name in writer.names]}
    return None


def _commuting(writer: Notation, twin: CommutativeSystem, budget: Budget) -> Json:
    swaps = [(x + y, y + x) for x, y in combinations(map(chr, range(len(writer.names))), 2)]
    lemmas = writer.lemmas(swaps, budget)
    proof = normal_forms(VectorNotation(twin, range(twin.dimension)), budget)
    return {"by": "commuting", "lemmas": lemmas, "proof": proof}


def separation(writer: Notation, words: tuple[Any, Any] | None, budget: Budget) -> Json:
    """A proof that the words differ; with none, of the size. It need not be by the method that answered."""
    system = writer.system
    if not isinstance(system, WordSystem) or system.completed:
        return normal_forms(writer, budget)
    if (twin := system.commutative_twin) is not None:
        return _commuting(writer, twin, budget)

    def by_completion(ordered: WordSystem) -> Method[Plan]:
        def complete(part: Budget) -> Answer[Plan]:
            ordered.convergent(part)
            return Answer(lambda: normal_forms(WordNotation(ordered), budget), "")

        return complete

    def by_another_order(part: Budget) -> Answer[Plan]:
        added = ExtendedNotation(system, system.order_search.run(part))
        fields = {"by": "definitions", "definitions": added.definitions}
        return Answer(lambda: fields | {"proof": normal_forms(added, budget)}, "")

    def by_invariant(method: Method[bool]) -> Method[Plan]:
        def find(part: Budget) -> Answer[Plan]:
            evidence = method(part).evidence
            return Answer(lambda: invariant(writer, evidence), "")

        return find

    def methods() -> Iterator[Method[Plan]]:
        bounded, presentation = budget.max_rules is not None, (system.alphabet, system.equations)
        if not bounded and system.order_search.found is not None:
            yield by_another_order
        yield by_completion(system)
        if words is not None:
            yield by_invariant(lambda part: counts.differ(*presentation, *words, part))
            yield by_invariant(
                ActionSearch(*presentation, *words, FEW_POINTS if bounded else MOST_POINTS).run
            )
        if system.shortlex is not system:
            yield by_completion(system.shortlex)  # which coset enumeration helps
        if not bounded and system.order_search.found is None:
            yield by_another_order

    return cast(Json, race(methods(), budget).value())
