"""Text as nested lists in round brackets."""

import re
from typing import NamedTuple

from ..errors import Mistake
from ..runtime.budget import paced
from .problem import Token


class Group(NamedTuple):
    items: list["Token | Group"]
    at: int


class Section(NamedTuple):
    """`(keyword item ...)` at the top of a file."""

    keyword: Token
    items: list[Token | Group]


def _nest(text: str, tokens: re.Pattern[str]) -> list[Token | Group]:
    stack = [Group([], 0)]
    for match in paced(tokens.finditer(text)):
        token, at = match[0], match.start()
        if token == "(":
            stack.append(Group([], at))
            stack[-2].items.append(stack[-1])
        elif token == ")":
            if len(stack) == 1:
                raise Mistake("this ')' closes nothing", at)
            stack.pop()
        elif match.lastgroup == "unclosed":
            raise Mistake(f"this '{token}' is never closed", at)
        elif match.lastgroup != "comment":
            stack[-1].items.append(Token(token, at))
    if len(stack) > 1:
        raise Mistake("this '(' is never closed", stack[-1])
    return stack[0].items


def sections(text: str, tokens: re.Pattern[str]) -> list[Section]:
    """`tokens` matches all but blanks. It may have groups named `comment` and `unclosed`."""
    found = []
    for item in _nest(text, tokens):
        if isinstance(item, Token):
            raise Mistake(f"unexpected {item} outside all brackets", item)
        if not item.items or not isinstance(item.items[0], Token):
            raise Mistake("a keyword must follow this '('", item)
        found.append(Section(item.items[0], item.items[1:]))
    return found


def atom(item: Token | Group, what: str) -> Token:
    if isinstance(item, Group):
        raise Mistake(f"expected {what}, not '('", item)
    return item
