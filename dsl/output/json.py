"""Answers as JSON. Long ones answer to the budget in force."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain, islice, repeat
from typing import Any

from ..errors import RwError
from ..runtime.budget import current_budget, paced
from ..runtime.names import digits
from ..runtime.system import Element, Record
from ..runtime.words.alphabet import Word

# Letters or numbers that the standard encoder gets at once.
BATCH = 512
# Characters between two checks of the budget.
CHUNK = 2**16


def plain(value: object) -> object:
    """The value in lists, dicts, strings, numbers and booleans."""
    if isinstance(value, Word) and len(value) > BATCH:
        current_budget().reserve(8 * len(value))
        current_budget().check()
    if isinstance(value, Element):
        return value.to_json()
    if isinstance(value, Record):
        return plain(value.fields)
    if isinstance(value, list | tuple):
        return [plain(item) for item in (paced(value) if len(value) > BATCH else value)]
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    return str(value) if isinstance(value, str) else value


def error_fields(error: RwError) -> dict[str, object]:
    fields = {"line": error.line, "column": error.column, "status": "error", "message": error.message}
    return fields if error.file is None else {**fields, "file": error.file}


def dumps(fields: Mapping[str, object]) -> str:
    return "".join(chunks(fields))


def chunks(fields: Mapping[str, object]) -> list[str]:
    """The JSON of `plain(fields)`, to be written end to end. It takes no more memory than the text does."""
    found, open_chunk, size = [], [], 0
    for piece in _pieces(fields):
        open_chunk.append(piece)
        if (size := size + len(piece)) > CHUNK:
            found.append("".join(open_chunk))
            open_chunk, size = [], 0
            current_budget().check()
    return [*found, "".join(open_chunk)]


def _pieces(fields: Mapping[str, object]) -> Iterator[str]:
    """The standard encoder cannot be stopped, and refuses deep terms and huge integers. It gets the flat parts."""
    from json import dumps as encode

    # For each open bracket, the values that are left, each with the text before it; and what closes it.
    stack: list[tuple[Iterator[tuple[str, Any]], str]] = [(iter([("", fields)]), "")]
    while stack:
        for before, value in stack[-1][0]:
            if isinstance(value, Word):
                yield from _flat(before, iter(value), encode)
                continue
            if isinstance(value, Element | Record):
                value = value.fields if isinstance(value, Record) else value.to_json()
            if isinstance(value, list | tuple):
                if all(type(item) is int and item.bit_length() < 64 for item in value):
                    yield from _flat(before, iter(value), encode)
                    continue
                yield before + "["
                stack.append((zip(_commas(), value), "]"))
                break
            if isinstance(value, Mapping):
                yield before + "{"
                keys = [f"{comma}{encode(str(key))}: " for comma, key in zip(_commas(), value)]
                stack.append((zip(keys, value.values()), "}"))
                break
            yield before + (digits(value) if type(value) is int else encode(plain(value)))
        else:
            yield stack.pop()[1]


def _commas() -> Iterable[str]:
    return chain([""], repeat(", "))


def _flat(before: str, items: Iterator[object], encode: Callable[[object], str]) -> Iterator[str]:
    text = before + encode(list(islice(items, BATCH)))
    while batch := list(islice(items, BATCH)):
        yield text[:-1]
        text = ", " + encode(batch)[1:]
    yield text
