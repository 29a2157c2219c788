"""Answers as JSON."""

from collections.abc import Iterator, Mapping

from ..errors import RwError
from ..runtime.system import Element, Record


def plain(value: object) -> object:
    """The value in lists, dicts, strings, numbers and booleans."""
    if isinstance(value, Element):
        return value.to_json()
    if isinstance(value, Record):
        return plain(value.fields)
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    return str(value) if isinstance(value, str) else value


def error_fields(error: RwError) -> dict[str, object]:
    fields = {"line": error.line, "column": error.column, "status": "error", "message": error.message}
    return fields if error.file is None else {**fields, "file": error.file}


def dumps(fields: Mapping[str, object]) -> str:
    import json

    try:
        return json.dumps(fields)
    except RecursionError:
        return "".join(_pieces(fields))


def _pieces(value: object) -> Iterator[str]:
    """JSON for a value, such as a term, that is nested too deeply for the standard encoder."""
    import json

    stack = [("", value)]
    while stack:
        prefix, top = stack.pop()
        yield prefix
        if isinstance(top, dict | list) and top:
            keys = [f"{json.dumps(key)}: " for key in top] if isinstance(top, dict) else [""] * len(top)
            opener, closer = "{}" if isinstance(top, dict) else "[]"
            items = zip(keys, top.values() if isinstance(top, dict) else top)
            stack.append((closer, ...))
            stack += reversed(
                [((", " if at else opener) + key, item) for at, (key, item) in enumerate(items)]
            )
        elif top is not ...:
            yield json.dumps(top)
