"""Answers as JSON."""

from collections.abc import Mapping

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

    return json.dumps(fields)
