"""What was typed and worked: `undo` takes it back, and `save` writes it out."""

import os
import re
from collections import deque
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from . import layout
from . import syntax as s
from .compiler.draft import Draft
from .errors import Mistake
from .formats.script import HEADER, block
from .runtime.names import IDENTIFIER, quote
from .scope import Scope
from .settings import Settings

UNDO_DEPTH = 100


class Entry(NamedTuple):
    text: str
    paths: Mapping[int, str]  # the absolute path of each file that it names, by the offset of the name

    def seen_from(self, folder: str) -> str:
        """The statement as a script in `folder` must say it."""
        text = self.text
        for at in sorted(self.paths, reverse=True):
            if name := re.compile(layout.STRING).match(text, at):
                path = os.path.relpath(self.paths[at], folder)
                path = os.path.join(os.curdir, path) if path.startswith("~") else path
                text = text[:at] + quote(path) + text[name.end() :]
        return text


class Change(NamedTuple):
    entry: int
    scope: Scope  # as it was
    settings: Mapping[str, Any]  # the old values of those that changed


class Journal:
    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.seconds = 0.0  # spent on statements, those that were stopped too
        self.closed = False  # by `quit`
        self._changes: deque[Change] = deque(maxlen=UNDO_DEPTH)

    def record(
        self,
        statement: s.Statement,
        paths: Mapping[int, str],
        before: tuple[Scope, Settings],
        after: tuple[Scope, Settings],
    ) -> None:
        if _expects_unknown(statement):
            return
        (old_scope, old_settings), (scope, settings) = before, after
        changed = {
            name: old for name, old, new in zip(Settings._fields, old_settings, settings) if old != new
        }
        if changed or scope is not old_scope:
            self._release(old_scope, scope)
            self._changes.append(Change(len(self.entries), old_scope, changed))
        self.entries.append(Entry(_script_text(statement, scope), paths))

    def _release(self, *kept: Scope) -> None:
        """One `undo` finds its completion again. Further back only declarations stay, to spare the memory."""
        if self._changes:
            live = {id(draft) for scope in kept for draft in _drafts(scope)}
            for draft in _drafts(self._changes[-1].scope):
                if id(draft) not in live:
                    draft.forget()

    def undo(self, settings: Settings) -> tuple[str, Scope, Settings]:
        """Drop the last change, and the questions since. Gives its text, and the state before it."""
        if not self._changes:
            raise Mistake("there is nothing to undo")
        change = self._changes.pop()
        text = self.entries[change.entry].text
        del self.entries[change.entry :]
        return text, change.scope, settings._replace(**change.settings)

    def script(self, folder: str) -> str:
        lines = [HEADER]
        # Work that the prompt gave time to must not run into a script's default limit.
        if self.seconds > (Settings().timeout or 0) / 2:
            lines.append("set timeout off")
        return "\n".join([*lines, *(entry.seen_from(folder) for entry in self.entries), ""])


def _expects_unknown(statement: s.Statement) -> bool:
    """What stopped such a question, Ctrl-C or a time limit, may not be there to stop its replay."""
    expectation = statement.expectation if isinstance(statement, s.Request) else None
    return expectation is not None and expectation.text.lower() == "unknown"


def _drafts(scope: Scope) -> Iterator[Draft[Any]]:
    yield from scope.systems.values()
    yield from scope.instances.values()


def _script_text(statement: s.Statement, scope: Scope) -> str:
    """A definition that was read from another tool's format is written anew."""
    text = statement.place.text
    if isinstance(statement, s.Definition) and scope.current is not None:
        keyword = re.match(rf"({IDENTIFIER})(?!\s*:=)", text)
        if keyword is None or keyword[1].lower() not in layout.KIND_WORDS:
            return "\n".join(block(scope.current))
    return text
