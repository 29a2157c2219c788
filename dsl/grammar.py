"""Runs lark: loads a grammar through a cache, and puts its complaints into words."""

import os
import re
import sys
from collections.abc import Mapping, Sequence
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from .errors import Mistake, shorten
from .lexer import ContextualLexer

_HERE = os.path.dirname(__file__)


def load(
    file: str,
    starts: Sequence[str],
    builder: Transformer[Token, Any],
    patterns: Mapping[str, str] | None = None,
) -> Lark:
    """The LALR parser of a grammar in this package, with each `@KEY@` replaced from `patterns`."""
    with open(os.path.join(_HERE, file), encoding="utf-8") as grammar:
        text = grammar.read()
    for key, pattern in (patterns or {}).items():
        text = text.replace(f"@{key}@", pattern)
    cache = _cache_file(f"{os.path.basename(file)}.{sys.implementation.cache_tag}.tables")
    return Lark(
        text,
        parser="lalr",
        lexer=ContextualLexer,
        start=list(starts),
        transformer=builder,
        maybe_placeholders=False,
        cache=cache,
    )


def _cache_file(name: str) -> str | bool:
    """Tables are pickles, so they live beside the bytecode or in the user's cache, never in a shared folder."""
    folder = os.path.join(_HERE, "__pycache__")
    if not os.access(folder, os.W_OK):
        from platformdirs import user_cache_dir

        folder = user_cache_dir("rwlang")
        try:
            os.makedirs(folder, exist_ok=True)
        except OSError:
            return False
    return os.path.join(folder, name) if os.access(folder, os.W_OK) else False


def complaint(error: UnexpectedInput, text: str, advice: str) -> Mistake:
    """What lark met in `text` where it could not go on."""
    if isinstance(error, UnexpectedToken) and error.token.type != "$END":
        return Mistake(f"unexpected '{shorten(error.token)}'; {advice}", error.token.start_pos)
    if isinstance(error, UnexpectedCharacters):
        word = re.compile(r"\w+|->|.", re.DOTALL).findall(text[error.pos_in_stream :][:50])[0]
        shown = f"'{shorten(word)}'" if word.isprintable() else f"character U+{ord(error.char):04X}"
        return Mistake(f"unexpected {shown}; {advice}", error.pos_in_stream)
    return Mistake(f"this ends too soon; {advice}", len(text.rstrip()))
