"""Pictures. A new subject is one row of `SUBJECTS`."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from .. import layout
from .. import syntax as s
from ..compiler.integers import evaluate
from ..errors import Mistake, listing, unknown
from ..files import write_whole
from ..output.picture import Picture
from ..parser import parse_as
from ..runtime.answer import Answer
from .registry import PRESENTATIONS, THEORY, WORDS, Call, command

if TYPE_CHECKING:
    from ..runtime.decision.eggbox import EggBox
    from ..runtime.graph import Generated, Graph
    from ..runtime.theories.system import Theory
    from ..runtime.words.system import WordSystem

FORMATS = {".svg": "svg", ".png": "png", ".pdf": "pdf", ".dot": "dot", ".gv": "dot"}


class Subject(NamedTuple):
    usage: str
    shape: str | None  # the start symbol of its argument
    kinds: tuple[str, ...]
    graph: Callable[..., "Graph | EggBox"]
    optional: bool = False  # whether the argument may be left out


def _cayley(call: Call, node: s.Integer | None = None) -> "Graph":
    from ..runtime.graph import cayley_graph

    radius = None if node is None else evaluate(node, {})
    if radius is not None and radius < 0:
        raise Mistake("a radius cannot be negative", node)
    return cayley_graph(cast("Generated[Any]", call.system), radius, call.budget)


def _automaton(call: Call) -> "Graph":
    from ..runtime.words.graphs import automaton_graph

    return automaton_graph(cast("WordSystem", call.system), call.budget)


def _rewrites(call: Call, word: s.Expression) -> "Graph":
    from ..runtime.words.graphs import rewrite_graph

    return rewrite_graph(cast("WordSystem", call.system), call.read(word), call.budget)


def _loop(call: Call, word: s.Expression | None = None) -> "Graph":
    from ..runtime.words.graphs import loop_graph

    return loop_graph(call.words, None if word is None else call.read(word), call.budget)


def _term(call: Call, term: s.Expression) -> "Graph":
    from ..runtime.theories.graphs import term_graph

    return term_graph(cast("Theory", call.system), call.read(term), call.budget)


def _closure(call: Call) -> "Graph":
    from ..runtime.unification.closure import closure_graph

    return closure_graph(call.words, call.budget)


def _eggbox(call: Call) -> "EggBox":
    from ..runtime.decision.eggbox import eggbox

    return eggbox(cast(Any, call.system), call.budget)


SUBJECTS = {
    "cayley": Subject('draw cayley [RADIUS] ["FILE"]', "one_integer", PRESENTATIONS, _cayley, optional=True),
    "automaton": Subject('draw automaton ["FILE"]', None, WORDS, _automaton),
    "rewrites": Subject('draw rewrites W ["FILE"]', "one_word", WORDS, _rewrites),
    "closure": Subject('draw closure ["FILE"]', None, WORDS, _closure),
    "eggbox": Subject('draw eggbox ["FILE"]', None, PRESENTATIONS, _eggbox),
    "loop": Subject('draw loop [W] ["FILE"]', "one_word", WORDS, _loop, optional=True),
    "term": Subject('draw term T ["FILE"]', "one_word", THEORY, _term),
}


@command(
    'draw SUBJECT ["FILE"]',
    "text",
    example='monoid S3 = <a, b | a^2, b^3, (ab)^2>\ndraw cayley "s3.svg"\ndraw rewrites aabbb "steps.dot"',
)
def draw(call: Call, argument: s.String, *, inline: bool = False) -> Answer[object]:
    """Make a picture through Graphviz, and give its file's path.

    `draw cayley` is the Cayley graph, and `draw cayley 3` its ball of radius 3. `draw automaton` is the
    automaton of normal forms. `draw rewrites W` shows what W rewrites to by the rules as written.
    `draw loop` and `draw loop W` show the steps of a loop, and `draw closure` the table of `closure`.
    `draw term T` is the tree of a theory's term. `draw eggbox` shows Green's relations in a finite system.
    The file's ending chooses the format: `.svg`, `.png`, `.pdf` or `.dot`. A named file is replaced;
    with no name, a new one is made up.
    """
    from ..output import dot, eggbox

    name, arguments, file = _parse(call, argument)
    format = "svg" if file is None else _format(file)
    stem = re.sub(r"[^\w]+", "-", call.draft.name).strip("-")[:40] or "system"
    drawable = dot.installed()
    path = None
    if file is not None or not (inline and drawable):
        path = call.path(file or s.String(f"{stem}-{name}.svg", argument.at))

    graph = SUBJECTS[name].graph(call, *arguments)
    source = eggbox.source if name == "eggbox" else dot.source
    text, notes = source(cast(Any, graph), call.draft.name), []
    if graph.capped:
        notes.append(f"too large to draw whole: cut to {len(graph.nodes)} nodes, dashed where it goes on")
    svg = dot.render(text, "svg", call.budget).decode(errors="replace") if inline and drawable else None
    if path is not None:
        named = file is not None
        if format != "dot" and not drawable:
            path, format, named = os.path.splitext(path)[0] + ".dot", "dot", False
            notes.append("Graphviz's 'dot' program was not found, so this is DOT text; see graphviz.org")
        content = text if format == "dot" else dot.render(text, format, call.budget)
        try:
            if named:
                write_whole(path, content)
            else:
                path = _write_new(path, content)
        except Mistake as mistake:
            raise Mistake(mistake.message, file or argument) from None
    evidence = {"nodes": len(graph.nodes), "edges": len(graph.edges), "capped": graph.capped}
    value = path if svg is None else Picture.of(path or graph.title, svg)
    return Answer(value, "DOT" if format == "dot" else "Graphviz", evidence, notes)


def _parse(call: Call, argument: s.String) -> tuple[str, tuple[object, ...], s.String | None]:
    """The subject's name, its arguments, and the file."""
    # Padded, so that offsets count from the start of the statement.
    text = " " * argument.at + argument.text
    word = re.compile(r"\w+").match(text, argument.at)
    if word is None:
        raise Mistake(f"say what to draw: {listing(SUBJECTS)}", argument)
    if (name := word[0].lower()) not in SUBJECTS:
        raise Mistake(unknown("picture", word[0], SUBJECTS), argument)
    subject, file = SUBJECTS[name], None
    if call.draft.kind not in subject.kinds:
        raise Mistake(f"'draw {name}' does not apply to a {call.draft.kind}", argument)
    for string in re.finditer(f"{layout.STRING}|{layout.COMMENT}", text):
        if string.end() == len(text) and not (subject.shape == "one_word" and _is_word(call, string[0])):
            (file,) = parse_as("one_string", text, subject.usage, string.start())
            text = text[: string.start()].rstrip().removesuffix(",")
    rest = text[word.end() :].lstrip()
    if subject.shape is not None and (rest or not subject.optional):
        return name, parse_as(subject.shape, text, subject.usage, word.end()), file
    if rest:
        raise Mistake(f"the form is: {subject.usage}", len(text) - len(rest))
    return name, (), file


def _is_word(call: Call, quoted: str) -> bool:
    try:
        call.read(parse_as("one_word", quoted, "W")[0])
    except Mistake:
        return False
    return True


def _format(file: s.String) -> str:
    ending = os.path.splitext(file.text)[1].lower()
    if ending not in FORMATS:
        raise Mistake(f"a picture's file name ends in one of {listing(FORMATS)}", file)
    return FORMATS[ending]


def _write_new(wanted: str, content: str | bytes) -> str:
    """Write to `a.svg`, or else `a-2.svg`, and so on. Creating the file claims its name against others."""
    stem, ending = os.path.splitext(wanted)
    for number in count(1):
        path = wanted if number == 1 else f"{stem}-{number}{ending}"
        try:
            open(path, "xb").close()
        except FileExistsError:
            continue
        except (OSError, ValueError) as error:
            raise Mistake(
                f"cannot write '{path}': {str(getattr(error, 'strerror', error)).lower()}"
            ) from None
        break
    try:
        write_whole(path, content)
    except BaseException:
        with suppress(OSError):
            os.unlink(path)
        raise
    return path
