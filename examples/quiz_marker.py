"""A host program: marks students' answers to "simplify this word" in the symmetries of a square.

Answers are text that we did not write, so they run untrusted and under limits.

    python examples/quiz_marker.py "s r" "r^3 s" "r s" "r^^"
"""

import sys

from rwlang import Interpreter, RwError, System, Undecided, Word

QUESTION = "r^2 s r s r^-1 s r^3"


def mark(square: System, answer: Word) -> str:
    if not square.equal(answer, QUESTION):
        return "wrong"
    return "right" if len(answer) == len(square.normal_form(QUESTION)) else "equal, but not shortest"


def main(answers: list[str]) -> None:
    print(f"Simplify {QUESTION}")
    rw = Interpreter(timeout=2, trusted=False)
    rw.run("group Square = <r, s | r^4, s^2, (rs)^2>")
    square = rw["Square"]
    for answer in answers:
        try:
            verdict = mark(square, square.word(answer))
        except RwError as error:
            verdict = f"unreadable at column {error.column}"
        except Undecided as undecided:
            verdict = f"not marked: {undecided.reason}"
        print(f"{answer}: {verdict}")


if __name__ == "__main__":
    main(sys.argv[1:])
