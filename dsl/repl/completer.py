"""What Tab offers."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document

from .. import library
from ..commands.manual import KINDS, orderings, summary
from ..commands.registry import names_in_scope
from ..evaluator import Evaluator
from ..layout import COMMENT, KIND_WORDS, STRING
from ..parser import DECLARATIONS
from ..runtime.names import IDENTIFIER, quote, spell_name
from ..settings import READERS

_HEADER = re.compile(
    rf"\b((?:commutative )?(?:{'|'.join(sorted(KIND_WORDS))}))\b[^={{}};\n]*\{{", re.IGNORECASE
)


def blank_out(text: str) -> str:
    """The text with its strings and whole comment lines emptied, so that their marks do not count."""
    return re.sub(rf"({STRING})|{COMMENT}(?=\n)", lambda match: '""' if match[1] else "", text)


def open_block(text: str) -> re.Match[str] | None:
    """The header of the block in which a blanked-out text ends."""
    for header in reversed(list(_HEADER.finditer(text))):
        body = text[header.end() :]
        return header if body.count("}") <= body.count("{") else None
    return None


class RwCompleter(Completer):
    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        text = blank_out(document.text_before_cursor)
        block = open_block(text)
        statement = re.split("[;\n]", text[block.end() if block else 0 :])[-1].lstrip()
        code, mark, rest = re.split('(["#]|$)', statement.replace('""', "_"), maxsplit=1)
        if mark == '"':
            yield from _paths(rest)
        if mark:
            return
        before, word = re.split(rf"((?:{IDENTIFIER})?)$", code, maxsplit=1)[:2]
        offers = self._offers(before.lower().split(), block) if before else self._keywords(block)
        for name, meaning in offers.items():
            if name.startswith(word):
                yield Completion(name, -len(word), display_meta=meaning)

    def _keywords(self, block: re.Match[str] | None) -> Mapping[str, str]:
        offers = {name: form.usage for name, form in DECLARATIONS.items()}
        if block is None:
            offers |= {name: meaning for name, (meaning, _) in KINDS.items()}
            offers |= {name: summary(command) for name, command in self._evaluator.commands.items()}
        return dict(sorted(offers.items()))

    def _offers(self, words: list[str], block: re.Match[str] | None) -> Mapping[str, str]:
        """What may follow `words`, each with a remark."""
        evaluator = self._evaluator
        command = evaluator.commands.get(words[0])
        names: Iterable[str]
        match words:
            case [_] if command is not None and command.choices is not None:
                names = command.choices(evaluator)
            case ["use"]:
                templates = evaluator.scope.templates
                return {
                    spell_name(name): library.signature(templates[name]) if name in templates else ""
                    for name in names_in_scope(evaluator)
                    if name not in evaluator.scope.instances
                }
            case ["import"]:
                names = library.modules()
            case ["order"]:
                names = orderings(evaluator, block[1].lower() if block else None)
            case ["set"]:
                names = READERS
            case ["set", "trace"]:
                names = ("on", "off")
            case ["set", "timeout" | "max_rules" | "max_memory"]:
                names = ("off",)
            case [first, *_] if first in ("set", "use", "import", "help", "show", *KIND_WORDS):
                names = ()
            case _ if command is not None and command.shape in ("nothing", "one_integer", "one_string"):
                names = ()
            case _:
                names = self._letters(block)
        return dict.fromkeys(names, "")

    def _letters(self, block: re.Match[str] | None) -> list[str]:
        if block is not None:
            lists = re.findall(
                r"\b(?:alphabet|inverse|function|ac)\b([^;\n]*)[;\n]", block.string[block.end() :]
            )
            return re.findall(IDENTIFIER, " ".join(re.split(r"\bfor\b", names)[0] for names in lists))
        draft = self._evaluator.scope.current
        names = (*draft.names(), *draft.lets) if draft else ()
        return [spell_name(name) for name in names if not (draft and draft.is_infix(name))]


def _paths(typed: str) -> Iterator[Completion]:
    folder, start = os.path.split(typed)
    try:
        entries = sorted(os.scandir(os.path.expanduser(folder) or os.curdir), key=lambda entry: entry.name)
    except (OSError, ValueError):
        return
    for entry in entries:
        if entry.name.startswith(start) and (start or not entry.name.startswith(".")):
            name = quote(entry.name)[1:-1] + ("/" if os.path.isdir(entry) else '"')
            yield Completion(name, -len(start), display=name.removesuffix('"'))
