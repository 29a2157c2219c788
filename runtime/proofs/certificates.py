"""Answers as certificates. Nothing here is trusted: `seal` has the checker accept each one."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, cast

from .. import checker
from ..answer import INFINITE, Answer, Undecided
from ..budget import Budget
from ..commutative.group import CommutativeGroup
from ..commutative.vectors import plus
from ..system import Element, Record, System
from ..unifier import Goal
from ..words.auto_system import AutoSystem
from ..words.system import WordSystem
from .certificates_notation import ExtendedNotation, Json, Notation, WordNotation, notation
from .separation import invariant, normal_forms, separation


class Certificate(NamedTuple):
    system: Json
    claim: Json
    proof: Json

    def seal(self, budget: Budget) -> tuple[bytes, list[str]]:
        """The file's content, a field a line, and the statement that the checker found it to prove."""
        fields = {"format": checker.FORMAT, "version": checker.VERSION, **self._asdict()}
        try:
            lines = [f'"{name}":{json.dumps(part, separators=(",", ":"))}' for name, part in fields.items()]
        except ValueError:
            raise Undecided("a number has more digits than this Python is set to write") from None
        data = ("{" + ",\n".join(lines) + "}\n").encode()
        try:
            return data, checker.check(data, budget.check)
        except checker.Rejected as rejection:
            raise Undecided(f"the checker did not accept the certificate, at {rejection}") from None


def equality(system: System[Any], u: Any, v: Any, answer: Answer[Any], budget: Budget) -> Certificate:
    writer = notation(system)
    if answer.value is False:
        that, proof = "unequal", invariant(writer, answer.evidence) or separation(writer, (u, v), budget)
    else:
        that, proof = "equal", {"by": "derivation", "lemmas": writer.lemmas([(u, v)], budget)}
    claim = {"that": that, "left": writer.write(u), "right": writer.write(v)}
    return Certificate(writer.presentation(), claim, proof)


def size(system: System[Any], answer: Answer[Any], budget: Budget) -> Certificate:
    writer = notation(system)
    weighed = answer.value == INFINITE and answer.evidence.get("modulus") == 0
    proof = (invariant(writer, answer.evidence) if weighed else None) or separation(writer, None, budget)
    return Certificate(writer.presentation(), {"that": "size", "size": answer.value}, proof)


def _ordered(system: System[Any], budget: Budget) -> Notation:
    if isinstance(system, CommutativeGroup):
        raise Undecided("the rules and normal forms of a commutative group have no certificate yet")
    if isinstance(system, AutoSystem):
        return ExtendedNotation(system, system.order_search.run(budget))
    return notation(system)


def _about(system: System[Any], writer: Notation, claim: Json, proof: Json) -> Certificate:
    if isinstance(writer, ExtendedNotation) and writer.definitions:
        added = {"letters": writer.added_names, "definitions": writer.definitions}
        claim = {"that": "with added letters", **added, "claim": claim}
    return Certificate(notation(system).presentation(), claim, proof)


def normal_form(system: System[Any], word: Any, answer: Answer[Any], budget: Budget) -> Certificate:
    writer, form = _ordered(system, budget), answer.value.raw
    if isinstance(writer, ExtendedNotation):
        word = writer.found.embed(word)
        form = writer.found.system.normal_form(word, budget)
    claim = {"that": "normal", "ordering": writer.ordering(), "word": writer.write(word)}
    return _about(system, writer, claim | {"form": writer.write(form)}, normal_forms(writer, budget))


def rules(system: System[Any], budget: Budget) -> Certificate:
    writer = _ordered(system, budget)
    proof = normal_forms(writer, budget)
    return _about(
        system, writer, {"that": "rules", "ordering": proof["ordering"], "rules": proof["rules"]}, proof
    )


def unifiers(system: System[Any], goal: Goal[Any], answer: Answer[Any], budget: Budget) -> Certificate:
    if not isinstance(answer.value, Record):
        raise Undecided("that a goal has no solution has no certificate yet")
    writer, product = notation(system), str.__add__ if isinstance(system, WordSystem) else cast(Any, plus)
    minimal = answer.value.fields.get("minimal")
    solutions, equations = [], []
    for record in minimal if isinstance(minimal, list) else [answer.value]:
        values: list[Any] = [record.fields[name] for name in goal.variables]
        if not all(isinstance(value, Element) for value in values):
            raise Undecided("a unifier that is too long to write out has no certificate yet")
        solutions.append([writer.write(value.raw) for value in values])
        right = goal.right if goal.form == "one" else product(goal.right, values[-1].raw)
        equations.append((product(goal.left, values[0].raw), right))
    sides = {"left": writer.write(goal.left), "right": writer.write(goal.right)}
    claim = {"that": "solves", "form": goal.form, **sides, "solutions": solutions}
    proof = {"by": "derivation", "lemmas": writer.lemmas(equations, budget)}
    return Certificate(writer.presentation(), claim, proof)


def termination(system: WordSystem, origin: str | None, answer: Answer[Any]) -> Certificate:
    """A loop, from `origin` if there is one; or a proof that there is none."""
    writer, evidence = WordNotation(system), cast(Mapping[str, Any], answer.evidence)
    written = {
        "kind": "rewriting system",
        "letters": writer.names,
        "relations": writer.pairs(system.written_rules),
    }
    if "proof" in evidence:
        return Certificate(
            written, {"that": "terminates"}, {"by": "rule removal", "steps": evidence["proof"]}
        )
    if "start" not in evidence:
        raise Undecided(f"an answer by {answer.method} has no certificate yet")
    claim = {"that": "loops", "word": writer.write(evidence["start"].raw if origin is None else origin)}
    return Certificate(
        written, claim, {"by": "loop", "lead": evidence.get("lead", []), "steps": evidence["steps"]}
    )


def attack(moves: Sequence[Sequence[str]], symmetric: bool, answer: Answer[Any]) -> Certificate:
    if "attack" not in answer.evidence:
        what = "that a protocol is secure" if answer.value else "an attack that is too long to write out"
        raise Undecided(f"{what} has no certificate yet")
    protocol = {"kind": "protocol", "symmetric": symmetric, "moves": moves}
    return Certificate(protocol, {"that": "insecure"}, {"by": "attack", "attack": answer.evidence["attack"]})
