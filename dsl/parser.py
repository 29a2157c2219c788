"""Text to statements."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple, Protocol

from lark import Lark, UnexpectedInput

from . import grammar, layout
from . import syntax as s
from .builder import Builder
from .errors import Mistake, closest, shorten
from .layout import KIND_WORDS, Line
from .runtime.budget import paced
from .runtime.names import CONTINUATION, IDENTIFIER, OPERATOR
from .source import Place, Source


class Form(NamedTuple):
    usage: str
    summary: str


# A declaration's keyword is also its start symbol in the grammar.
DECLARATIONS = {
    "alphabet": Form("alphabet a b c", "Declare letters, smallest first; in a theory, constants."),
    "inverse": Form("inverse a A", "Make A a two-sided inverse of a. `inverse a a` makes an involution."),
    "relation": Form("relation u = v", "Add an equation. `u = v = w` chains, and a bare `u` means `u = 1`."),
    "rule": Form("rule u -> v", "Add an equation that has a direction of its own."),
    "order": Form("order NAME a < b < c", "Choose the ordering, and optionally the ranks of the letters."),
    "ac": Form("ac + * union", "Declare associative-commutative operators of a theory."),
    "function": Form("function g/1 h/2", "Declare free function symbols of a theory, with their arities."),
    "let": Form("let w = (ab)^3", "Name a word or term."),
    "require": Form("require n >= 1", "Refuse a template's parameters unless the condition holds."),
}

# The start symbols for the arguments of commands. Two more shapes need no grammar: "nothing" and "text".
SHAPES = (
    "one_keyword",
    "named_words",
    "one_set",
    "two_sets",
    "named_set",
    "word_in_set",
    "one_target",
    "mapping",
    "sentence",
    "one_word",
    "maybe_word",
    "two_words",
    "one_equation",
    "one_integer",
    "one_string",
    "one_name",
    "instance",
)


class Signature(Protocol):
    @property
    def shape(self) -> str: ...
    @property
    def usage(self) -> str: ...


@cache
def _lark() -> Lark:
    patterns = {
        "IDENTIFIER": IDENTIFIER,
        "CONTINUATION": CONTINUATION,
        "OPERATOR": OPERATOR,
        "STRING": layout.STRING,
        "SPACE": layout.SPACE,
        "COMMENT": layout.COMMENT,
    }
    return grammar.load("grammar.lark", ["header", "expected", *DECLARATIONS, *SHAPES], Builder(), patterns)


def parse_as(shape: str, text: str, usage: str, start: int = 0) -> Any:
    """Parse `text[start:]`. Offsets count from the beginning of `text`."""
    try:
        return _lark().parse(" " * start + text[start:], shape)
    except UnexpectedInput as error:
        raise grammar.complaint(error, text, f"the form is: {usage}") from None


def parse(
    source: Source, commands: Mapping[str, Signature], warn: Callable[[str], None] = lambda message: None
) -> list[s.Statement]:
    statements: list[s.Statement] = []
    lines = paced(layout.lines(source), 64)
    for line in lines:
        if isinstance(line, Place):
            raise source.error("this '}' closes nothing", line.start)
        with line.place.blame():
            keyword = line.keyword.lower()
            if keyword in KIND_WORDS:
                statements.append(definition := _definition(line, lines, commands))
                for offset in _line_breaks_in_words(definition, line.place):
                    warn(
                        str(
                            source.error("this line goes on with the word above; is a comma missing?", offset)
                        )
                    )
            elif keyword in DECLARATIONS:
                statements.append(_declaration(line))
            elif (move := _protocol_line(line)) is not None:
                statements.append(move)
            elif keyword in commands:
                statements.append(_request(line, commands[keyword]))
            else:
                raise _unknown_keyword(line, [*commands, *DECLARATIONS, *KIND_WORDS], "command")
    return statements


def _unknown_keyword(line: Line, known: list[str], what: str) -> Mistake:
    if not line.keyword:
        return Mistake("a statement starts with a keyword; 'help' lists them")
    message = f"unknown {what} '{shorten(line.keyword)}'"
    if match := closest(line.keyword, known):
        return Mistake(f"{message}; did you mean '{match}'?")
    if "=" in line.place.text or "->" in line.place.text:
        return Mistake(f"{message}; an equation is declared by 'relation' or 'rule', and asked by 'equal'")
    return Mistake(f"{message}; 'help' lists them")


def _refuse_expectation(line: Line) -> None:
    if line.arrow is not None:
        raise Mistake("'=>' states the answer of a command; a rule is written u -> v", line.arrow[0])


def _definition(line: Line, rest: Iterator[Line | Place], commands: Mapping[str, Signature]) -> s.Definition:
    _refuse_expectation(line)
    text, kind, start = line.place.text, line.keyword.lower(), len(line.keyword)
    if kind == "commutative":
        second = re.compile(r"\s+(monoid|semigroup|group)\b", re.IGNORECASE).match(text, start)
        if second is None:
            raise Mistake("'commutative' is followed by 'monoid', 'semigroup' or 'group'", start + 1)
        kind, start = f"commutative {second[1].lower()}", second.end()
    usage = f"{kind} Name = <a, b | relations>, or {kind} Name {{ declarations }}"
    name, parameters, clauses = parse_as("header", text, usage, start)
    place = line.place
    body = [s.Declaration(place, clause) for clause in clauses or ()]
    if line.opens_block:
        for inner in rest:
            if isinstance(inner, Place):
                place = place._replace(end=inner.end)
                break
            with inner.place.blame():
                body.append(_block_line(inner, commands))
        else:
            raise layout.unfinished(place.source, f"the block of {name} has no closing '}}'", place.start)
    return s.Definition(place, kind, name, parameters, tuple(body))


def _line_breaks_in_words(definition: s.Definition, header: Place) -> Iterator[int]:
    """Where relators listed a line each, without commas, run together into one."""
    text = header.text
    for place, clause, _ in definition.body:
        if place == header and isinstance(clause, s.Relations) and "\n" in text:
            line_starts = {match.end() for match in re.finditer(r"\n\s*", text)}
            products = (
                side
                for equation in clause.equations
                for side in equation.sides
                if isinstance(side, s.Product)
            )
            yield from (
                header.start + f.at
                for product in products
                for f in product.factors[1:]
                if f.at in line_starts
            )


def _block_line(line: Line, commands: Mapping[str, Signature]) -> s.Declaration:
    keyword = line.keyword.lower()
    if keyword in DECLARATIONS:
        return _declaration(line)
    if (move := _protocol_line(line)) is not None:
        return move
    if keyword in commands or keyword in KIND_WORDS:
        raise Mistake(f"a block holds declarations only; close it with '}}' before '{line.keyword}'")
    raise _unknown_keyword(line, list(DECLARATIONS), "declaration")


def _protocol_line(line: Line) -> s.Declaration | None:
    text = line.place.text
    if text.lower() in ("symmetric", "nonsymmetric"):
        return s.Declaration(line.place, s.Symmetry(text.lower() == "symmetric"))
    if len(line.keyword) == 1 and text[1:].lstrip().startswith(":"):
        (word,) = parse_as("one_word", text, "X: operators", text.index(":") + 1)
        return s.Declaration(line.place, s.Move(line.keyword.upper(), word))
    return None


def _declaration(line: Line) -> s.Declaration:
    _refuse_expectation(line)
    keyword = line.keyword.lower()
    clause, family = parse_as(keyword, line.place.text, DECLARATIONS[keyword].usage, len(line.keyword))
    return s.Declaration(line.place, clause, family)


def _request(line: Line, command: Signature) -> s.Request:
    whole, start = line.place.text, len(line.keyword)
    text = whole if line.arrow is None else whole[: line.arrow[0]]
    rest = s.String(text[start:].strip(), len(text) - len(text[start:].lstrip()))
    arguments: tuple[object, ...]
    if command.shape == "text":
        arguments = (rest,)
    elif command.shape != "nothing":
        arguments = parse_as(command.shape, text, command.usage, start)
    elif rest.text:
        raise Mistake(f"'{command.usage}' takes no argument", rest)
    else:
        arguments = ()
    expectation = None
    if line.arrow is not None:
        items = parse_as("expected", whole, "=> value, as the command prints it", line.arrow[1])
        expectation = s.Expectation(whole[line.arrow[1] :].strip(), items)
    return s.Request(line.place, line.keyword.lower(), arguments, expectation)
