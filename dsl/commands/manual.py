"""`help`, made from the registry, the declarations and the library."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from .. import compiler, library
from .. import syntax as s
from ..errors import Mistake, closest, shorten
from ..output.text import columns
from ..parser import DECLARATIONS
from ..runtime.answer import Answer
from .registry import Call, Command, command
from .workspace import REPORT

if TYPE_CHECKING:
    from ..evaluator import Evaluator

# For each kind, what it is and an example.
KINDS = {
    "monoid": (
        "Words over letters, up to relations. The empty word is 1.",
        "monoid M = <a, b | ba = ab, a^2>",
    ),
    "semigroup": ("Like a monoid, without the empty word.", "semigroup S = <a | a^3 = a>"),
    "group": (
        "Like a monoid, with an inverse a^-1, or A, for each a.",
        "group G = <a, b | a^2, b^3, (ab)^5>",
    ),
    "commutative": (
        "Before monoid, semigroup or group: the letters commute, and exponents may be of any size.",
        "commutative monoid M = <a, b | a^3 = b^2>",
    ),
    "protocol": (
        "Moves that apply operators to the last message: E and D encrypt and decrypt, i and d add and drop a name.",
        "protocol Echo { symmetric; X: EY; Y: EX DY }",
    ),
    "theory": (
        "Ground equations over associative-commutative operators and free function symbols.",
        "theory T { ac +; function g/1; alphabet a b; relation a + b = g(a) }",
    ),
}


def topics(evaluator: "Evaluator") -> list[str]:
    modules = library.modules()
    entries = (definition.name for module in modules for definition in library.definitions(module))
    return [*evaluator.commands, *DECLARATIONS, *KINDS, *modules, *entries]


@command("help [TOPIC]", "text", example="help size", kinds=None, choices=topics, saved=False)
def help_(call: Call, topic: s.String) -> Answer[object]:
    """Explain a command, a declaration, a kind of system, or a module or entry of the library."""
    if not topic.text:
        return Answer("\n".join(_overview(call.evaluator.commands.values())), REPORT)
    pages = ["\n".join(page) for page in _pages(topic.text, call.evaluator)]
    if not pages:
        match = closest(topic.text, topics(call.evaluator))
        hint = f"did you mean '{match}'?" if match else "'help' lists the topics"
        raise Mistake(f"no help on '{shorten(topic.text)}'; {hint}", topic)
    return Answer("\n\n".join(pages), REPORT)


def _indented(lines: Iterable[str]) -> list[str]:
    return [f"  {line}".rstrip() for line in lines]


def summary(entry: Command) -> str:
    """The first sentence of a command's help."""
    return " ".join(entry.help.partition("\n\n")[0].split()).partition(". ")[0].removesuffix(".")


def _overview(commands: Iterable[Command]) -> list[str]:
    return [
        "Define a system, then ask about it:",
        *_indented([KINDS["group"][1], "size"]),
        "",
        "Commands",
        *_indented(columns(sorted((entry.name, summary(entry)) for entry in commands))),
        "",
        f"Kinds: {', '.join(KINDS)}",
        f"Declarations: {', '.join(DECLARATIONS)}",
        f"Library: {', '.join(library.modules()) or 'empty'}",
        "",
        "'help NAME' explains any of these.",
    ]


def _pages(topic: str, evaluator: "Evaluator") -> Iterator[list[str]]:
    """One name may mean several things."""
    keyword = topic.lower()
    if entry := evaluator.commands.get(keyword):
        example = ["", "Example", *_indented(entry.example.split("\n"))] if entry.example else []
        yield [
            entry.usage,
            *_indented([" ".join(part.split()) for part in entry.help.split("\n\n")]),
            *example,
        ]
    if form := DECLARATIONS.get(keyword):
        names = [f"The orderings are {', '.join(orderings(evaluator))}."] if keyword == "order" else []
        yield [form.usage, *_indented([form.summary, *names])]
    if keyword in KINDS:
        meaning, sample = KINDS[keyword]
        forms = [f"{keyword} NAME = <letters | relations>", f"{keyword} NAME {{ declarations }}"]
        template = "With parameters, as in NAME(n), it is a template for 'use'."
        yield [*forms, *_indented([meaning, template]), "", "Example", f"  {sample}"]
    for module in library.modules():
        definitions = library.definitions(module)
        if keyword == module:
            rows = ((library.signature(found), library.summary(found)) for found in definitions)
            yield [f"import {module}", *_indented(columns(rows))]
        for found in definitions:
            if found.name.lower() == keyword:
                usage = f"import {module}; use {library.signature(found)}"
                yield [usage, *_indented([library.summary(found), "", *found.place.text.split("\n")])]


def orderings(evaluator: "Evaluator", kind: str | None = None) -> list[str]:
    """Those of a kind; by default, of the current system."""
    draft = evaluator.scope.current
    if kind is not None:
        with suppress(Mistake):
            draft = compiler.new_draft(kind, "")
    return list((draft or compiler.new_draft("monoid", "")).ORDERINGS)
