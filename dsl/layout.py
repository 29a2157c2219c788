"""Cuts a script into statements: line ends, `;`, comments, blocks and `=>`. The grammar sees one at a time."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .errors import Mistake, RwError
from .limits import NESTING
from .runtime.budget import paced
from .runtime.names import CONTINUATION, IDENTIFIER
from .source import Place, Source

KIND_WORDS = frozenset({"monoid", "semigroup", "group", "commutative", "theory", "protocol"})

SPACE = r"[\s\u200b\ufeff]"
STRING = r'"(?:[^"\\\n]|\\.)*"|[“„][^”“\n]*[”“]|‘[^’\n]*’'
COMMENT = r"#[^\n]*"

_between = re.compile(rf"(?:{SPACE}|;|{COMMENT})*+")
_brace_ahead = re.compile(rf"(?:{SPACE}|{COMMENT})*+\{{")
_first_word = re.compile(IDENTIFIER)
_mark = re.compile(
    rf"{STRING}|{COMMENT}|[-−–—]>|=>|[⇒;\n(\[{{<⟨〈)\]}}>⟩〉\"“]|(?<!{CONTINUATION})[iI][fF](?!{CONTINUATION})"
)
_CLOSERS = {"(": ")", "[": "]", "{": "}", "<": ">", "⟨": ">", "〈": ">"}


class Unfinished(RwError):
    """The text ends inside a statement or block. At the prompt, more lines may follow."""


class Line(NamedTuple):
    """One statement. Offsets count from its start."""

    place: Place
    keyword: str
    arrow: tuple[int, int] | None
    opens_block: bool


def lines(source: Source) -> Iterator[Line | Place]:
    """The statements in order. A bare `Place` is the `}` that closes a block."""
    text, position = source.text, 0
    while (position := _skip(text, position)) < len(text):
        if text[position] == "}":
            yield Place(source, position, position + 1)
            position += 1
        else:
            with Place(source, 0, len(text)).blame():
                line, position = _line(source, position)
            yield line


def _skip(text: str, position: int) -> int:
    match = _between.match(text, position)
    return match.end() if match else position


def unfinished(source: Source, message: str, offset: int) -> Unfinished:
    return Unfinished(*source.error(message, offset).args)


def _line(source: Source, start: int) -> tuple[Line, int]:
    """The statement that begins at `start`, and where to go on."""
    text = source.text
    first = _first_word.match(text, start)
    keyword = first[0] if first else ""
    angles_pair = keyword.lower() not in ("order", "require")
    may_open_block = keyword.lower() in KIND_WORDS
    opened: list[int] = []
    arrow = None
    end = scanned = start

    def line(opens_block: bool = False) -> Line:
        return Line(Place(source, start, end), keyword, arrow, opens_block)

    for match in paced(_mark.finditer(text, start)):
        mark, at = match[0], match.start()
        if plain := text[scanned:at].rstrip():
            end = scanned + len(plain)
        scanned = match.end()
        if mark[0] == "#":
            continue
        if mark == "\n":
            if text[end - 1] == "," or any(text[i] != "{" for i in opened[:2]):
                continue
            if may_open_block and (brace := _brace_ahead.match(text, at)):
                return line(opens_block=True), brace.end()
        if mark in ("\n", ";"):
            if opened:
                raise Mistake(f"this '{text[opened[-1]]}' is never closed", opened[-1])
            return line(), scanned
        if not opened and mark == "}":
            return line(), at
        if not opened and mark == "{" and may_open_block:
            return line(opens_block=True), scanned
        end = scanned
        if mark in ('"', "“"):
            raise Mistake("this quote is never closed", at)
        if mark in ("=>", "⇒") and not opened and arrow is None:
            arrow, angles_pair = (at - start, scanned - start), False
        elif mark.lower() == "if" and not opened:
            angles_pair = False
        elif mark in ("<", ">") and not angles_pair:
            pass
        elif mark in _CLOSERS:
            opened.append(at)
            NESTING.check(len(opened), at)
        elif mark in ")]}>⟩〉" and opened:
            _close(text, opened.pop(), at)
    if plain := text[scanned:].rstrip():
        end = scanned + len(plain)
    if opened:
        raise unfinished(source, f"this '{text[opened[-1]]}' is never closed", opened[-1])
    if text[end - 1] == ",":
        raise unfinished(source, "nothing follows this ','", end - 1)
    return line(), len(text)


def _close(text: str, opener: int, closer: int) -> None:
    if _CLOSERS[text[opener]] != (">" if text[closer] in "⟩〉" else text[closer]):
        raise Mistake(f"this '{text[opener]}' is never closed: a '{text[closer]}' comes first", opener)
