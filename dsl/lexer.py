"""A contextual lexer for lark that starts quickly.

Lark's own compiles a regular expression for each state of the parser, which took a quarter of the time of a
one-line script. This one compiles each terminal once, when it is first tried.
"""

import re
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from lark import Token, UnexpectedCharacters
from lark.common import LexerConf
from lark.lexer import Lexer, LexerState

from .runtime.budget import current_budget

Matcher: TypeAlias = Callable[[str, int], re.Match[str] | None]


class ContextualLexer(Lexer):
    """Of the terminals that the parser can take next: the highest priority, the longest match, a literal."""

    __future_interface__ = 2

    def __init__(self, conf: LexerConf) -> None:
        self._terminals = conf.terminals_by_name
        ignored = "|".join(self._terminals[name].pattern.to_regexp() for name in conf.ignore)
        self._skip = re.compile(f"(?:{ignored})*+").match
        self._by_state: dict[int, list[tuple[str, int, Matcher]]] = {}

    def _candidates(self, parser: Any) -> list[tuple[str, int, Matcher]]:
        state = parser.position
        if state not in self._by_state:
            terminals = [
                self._terminals[name] for name in parser.parse_conf.states[state] if name in self._terminals
            ]
            terminals.sort(
                key=lambda terminal: (-terminal.priority, terminal.pattern.type != "str", terminal.name)
            )
            self._by_state[state] = [
                (terminal.name, terminal.priority, re.compile(terminal.pattern.to_regexp()).match)
                for terminal in terminals
            ]
        return self._by_state[state]

    def lex(self, lexer_state: LexerState, parser_state: Any) -> Iterator[Token]:
        text, start, count = lexer_state.text.text, 0, 0
        while (gap := self._skip(text, start)) and (start := gap.end()) < len(text):
            best, end, level = None, start, 0
            for name, priority, match in self._candidates(parser_state):
                if best is not None and priority < level:
                    break
                if (found := match(text, start)) and found.end() > end:
                    best, end, level = name, found.end(), priority
            if best is None:
                raise UnexpectedCharacters(text, start, 1, start + 1)  # type: ignore[no-untyped-call]
            yield Token(best, text[start:end], start)
            start = end
            if (count := count + 1) % 512 == 0:
                current_budget().check()
