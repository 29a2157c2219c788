"""The outcomes of the procedure as answers."""

from ..answer import Answer
from ..budget import Budget
from ..names import digits
from ..system import Record
from ..words.system import WordSystem
from .reversing import Event, Failure, Pair, Trace
from .ropes import Rope, length, program, written

METHOD = "goal-directed unification"

# A longer word is given by its length and a straight-line program.
LONGEST_WRITTEN = 2_000_000
SHOWN_LINES = 30
# A loop's evidence holds this many goals at most, and writes out words up to this length.
LOOP_EVIDENCE = 1000
LONGEST_TRACED = 60
BAR = "\N{COMBINING MACRON}"


def word(system: WordSystem, rope: Rope, longest: int = LONGEST_WRITTEN) -> object:
    if length(rope) <= longest:
        return system.element(written(rope))
    parts = [system.element(part) if isinstance(part, str) else list(part) for part in program(rope)]
    return Record({"length": length(rope), "parts": parts}, f"({digits(length(rope))} letters)")


def compressed_forms(system: WordSystem, ropes: dict[str, Rope]) -> list[str]:
    """For each word that is not written out, the end of its program."""
    notes = []
    for name, rope in ropes.items():
        if length(rope) > LONGEST_WRITTEN:
            lines = [
                f"  #{place} = {system.element(part) if isinstance(part, str) else f'#{part[0]} #{part[1]}'}"
                for place, part in enumerate(program(rope))
            ]
            cut = [f"  ... and {len(lines) - SHOWN_LINES:,} more, which --json gives"] * (
                len(lines) > SHOWN_LINES
            )
            notes += [f"?{name} is #{len(lines) - 1}, where", *lines[::-1][:SHOWN_LINES], *cut]
    return notes


def goal_text(system: WordSystem, goal: Pair) -> str:
    u, v = (
        word(system, side) if length(side) < 1000 else f"({digits(length(side))} letters)" for side in goal
    )
    return f"{u} ?x = {v} ?y"


def refusal(system: WordSystem, failure: Failure) -> Answer[bool]:
    goals = [[word(system, side, LOOP_EVIDENCE) for side in goal] for goal in failure.goals[:LOOP_EVIDENCE]]
    evidence: dict[str, object] = {failure.cause: goals}
    if failure.cause == "clash":
        a, b = (word(system, letter) for letter in failure.goals[0])
        return Answer(
            False, METHOD, evidence, [f"clash: no word that starts with {a} equals one that starts with {b}"]
        )
    first = goal_text(system, failure.goals[0])
    middle = [f"  needs {goal_text(system, goal)}" for goal in failure.goals[1:SHOWN_LINES]]
    middle += ["  ..."] * (len(failure.goals) > SHOWN_LINES)
    return Answer(False, METHOD, evidence, [f"loop: {first}", *middle, f"  needs {first} again"])


def tracer(system: WordSystem, budget: Budget) -> Trace | None:
    """In Lynch's notation: a bar inverts a letter, `u ?x = v ?y` is u^-1 v, and its result is p q^-1."""
    if (show := budget.trace) is None:
        return None
    names = system.alphabet.names
    space = " " * any(len(name) > 1 for name in names)

    def signed(rope: Rope, inverted: bool) -> list[str]:
        if length(rope) > LONGEST_TRACED:
            return [f"({digits(length(rope))} letters){'^-1' * inverted}"]
        letters = [str(system.element(letter)) for letter in written(rope)]
        return ["".join(c + BAR for c in name) for name in reversed(letters)] if inverted else letters

    def trace(event: Event, depth: int, goal: Pair, result: Pair | None) -> None:
        text = space.join(signed(goal[0], True) + signed(goal[1], False))
        if result is not None:
            text += f" → {space.join(signed(result[0], False) + signed(result[1], True)) or 'ε'}"
        show(f"{'  ' * min(depth, 20)}{event} {text}")

    return trace
