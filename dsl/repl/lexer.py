"""Highlighting, for the prompt and for `pygmentize`."""

import re
from collections.abc import Iterator
from typing import ClassVar

from pygments.lexer import Lexer
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text, _TokenType

from ..commands import COMMANDS
from ..layout import COMMENT, KIND_WORDS, STRING
from ..parser import DECLARATIONS
from ..runtime.names import IDENTIFIER, KEYWORDS

_TOKENS = (
    (COMMENT, Comment.Single),
    (rf'{STRING}|"[^\n]*', String),
    (r"\s+", Text.Whitespace),
    (IDENTIFIER, Name),
    (r"\d+(?:\.\d+)?|[⁰¹²³⁴-⁹⁻]+", Number),
    (r"=>|⇒", Keyword.Pseudo),
    (r"->|\.\.|[-+*/^=%!→·]", Operator),
    (r"[\s\S]", Punctuation),
)
_token = re.compile("|".join(f"({pattern})" for pattern, _ in _TOKENS))


class RwLexer(Lexer):
    """A keyword is one only at the start of a statement: elsewhere `size` may well be a word."""

    name = "rw"
    aliases: ClassVar[list[str]] = ["rw", "rwlang"]
    filenames: ClassVar[list[str]] = ["*.rw"]

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, _TokenType, str]]:
        at_start, after_kind, in_header, depth, previous = True, False, False, 0, ""
        for match in _token.finditer(text):
            piece, token = match[0], _TOKENS[(match.lastindex or 1) - 1][1]
            if token is Name:
                token = _classify(piece.lower(), at_start, after_kind)
            yield match.start(), token, piece
            if token in (Text.Whitespace, Comment.Single):
                at_start |= "\n" in piece and depth == 0 and previous != ","
                continue
            after_kind = token is Keyword.Type
            opens_block = piece == "{" and (in_header or at_start)
            in_header = after_kind or (in_header and piece not in ("=", "{", ";"))
            depth = 0 if piece == ";" else max(0, depth + (piece in "([") - (piece in ")]"))
            at_start, previous = piece == ";" or opens_block, piece


def _classify(word: str, at_start: bool, after_kind: bool) -> _TokenType:
    if (at_start or after_kind) and word in KIND_WORDS:
        return Keyword.Type
    if after_kind:
        return Name.Class
    if at_start and word in DECLARATIONS:
        return Keyword.Declaration
    if (at_start and word in COMMANDS) or word in KEYWORDS:
        return Keyword
    return Name
