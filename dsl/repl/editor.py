"""The line editor: keys, history, colours and the toolbar."""

import os
from contextlib import suppress
from typing import TextIO

from platformdirs import user_state_dir
from prompt_toolkit import PromptSession
from prompt_toolkit.auto_suggest import AutoSuggestFromHistory
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.filters import has_completions, has_focus
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import PygmentsLexer
from prompt_toolkit.output import ColorDepth, create_output
from prompt_toolkit.styles import Style

from ..evaluator import Evaluator
from . import is_unfinished
from .completer import RwCompleter, blank_out, open_block
from .lexer import RwLexer

INDENT = "  "

# The terminal's own palette, which suits its background.
STYLE = {
    "prompt": "ansigreen bold",
    "prompt-continuation": "ansigreen",
    "bottom-toolbar": "reverse",
    "pygments.keyword": "ansiblue bold",
    "pygments.keyword.type": "ansimagenta",
    "pygments.keyword.declaration": "ansimagenta nobold",
    "pygments.name.class": "bold",
    "pygments.literal.number": "ansicyan",
    "pygments.literal.string": "ansigreen",
    "pygments.operator": "ansiyellow",
    "pygments.comment": "ansibrightblack italic",
}


class _History(FileHistory):
    def store_string(self, string: str) -> None:
        # A full disk must not end the work at the prompt.
        with suppress(OSError, UnicodeError):
            super().store_string(string)


def _history() -> History:
    path = os.path.join(user_state_dir("rwlang", appauthor=False), "history")
    try:
        os.makedirs(os.path.dirname(path), exist_ok=True)
        os.close(os.open(path, os.O_RDWR | os.O_CREAT, 0o600))
    except OSError:
        return InMemoryHistory()
    return _History(path)


class Editor:
    def __init__(self, evaluator: Evaluator, screen: TextIO) -> None:
        self._evaluator = evaluator
        self._output = create_output(screen)
        self._prompt = PromptSession[str](
            [("class:prompt", "rw> ")],
            multiline=True,
            prompt_continuation=lambda width, line, wrapped: "    " if wrapped else "... ",
            lexer=PygmentsLexer(RwLexer),
            style=Style.from_dict(STYLE),
            include_default_pygments_style=False,
            color_depth=ColorDepth.MONOCHROME if os.environ.get("NO_COLOR") else None,
            completer=RwCompleter(evaluator),
            complete_while_typing=False,
            history=_history(),
            enable_history_search=True,
            auto_suggest=AutoSuggestFromHistory(),
            enable_suspend=True,
            bottom_toolbar=self._toolbar,
            key_bindings=self._keys(),
            # With no output given, prompt_toolkit falls back to a plain prompt on a dumb terminal.
            output=None if os.environ.get("TERM") == "dumb" else self._output,
        )

    def read(self) -> str:
        return self._prompt.prompt()

    def confirm(self, question: str) -> bool:
        try:
            reply = PromptSession[str](output=self._output).prompt(f"{question} [y/N] ")
        except (KeyboardInterrupt, EOFError):
            return False
        return reply.strip().lower() in ("y", "yes")

    def _toolbar(self) -> StyleAndTextTuples:
        draft = self._evaluator.scope.current
        if draft is None:
            return [("", " no system yet")]
        parts: StyleAndTextTuples = [("bold", f" {draft.name}"), ("", f": {draft.state()}")]
        details = f" | {draft.kind}, {draft.ordering}"
        if sum(len(part[1]) for part in parts) + len(details) < self._output.get_size().columns:
            parts.append(("", details))
        return parts

    def _keys(self) -> KeyBindings:
        keys = KeyBindings()
        editing = has_focus("DEFAULT_BUFFER")

        @keys.add("enter", filter=editing)
        def run_or_continue(event: KeyPressEvent) -> None:
            buffer = event.current_buffer
            document = buffer.document
            if buffer.complete_state and buffer.complete_state.current_completion:
                buffer.complete_state = None
            elif "\n" in document.text_after_cursor.rstrip() or is_unfinished(buffer.text, self._evaluator):
                before = document.text_before_cursor
                depth = 1 if open_block(blank_out(before + "\n")) else is_unfinished(before, self._evaluator)
                buffer.insert_text("\n" + INDENT * depth)
            else:
                buffer.text = buffer.text.rstrip()
                buffer.validate_and_handle()

        @keys.add("}", filter=editing)
        def close_block(event: KeyPressEvent) -> None:
            buffer = event.current_buffer
            if (margin := buffer.document.current_line_before_cursor).isspace():
                buffer.delete_before_cursor(len(margin))
            buffer.insert_text("}")

        @keys.add("tab", filter=editing & ~has_completions)
        def complete_or_indent(event: KeyPressEvent) -> None:
            buffer = event.current_buffer
            document = buffer.document
            if document.cursor_position_row and not document.current_line_before_cursor.strip():
                buffer.insert_text(INDENT)
                return
            # A lone offer goes in at once, before any key that was typed ahead.
            offers = list(
                buffer.completer.get_completions(document, CompleteEvent(completion_requested=True))
            )
            if len(offers) == 1:
                buffer.apply_completion(offers[0])
            else:
                buffer.start_completion(insert_common_part=True)

        return keys
