"""The standard library's modules."""

import os
from functools import cache

from . import parser, stdlib
from . import syntax as s
from .errors import Mistake, unknown
from .files import read_source

_FOLDER = os.path.dirname(stdlib.__file__)


def modules() -> list[str]:
    return sorted(name.removesuffix(".rw") for name in os.listdir(_FOLDER) if name.endswith(".rw"))


@cache
def definitions(module: str) -> tuple[s.Definition, ...]:
    if module not in modules():
        raise Mistake(unknown("module", module, modules()) + ' (a file is quoted: import "FILE")')
    statements = parser.parse(read_source(os.path.join(_FOLDER, module + ".rw")), {})
    return tuple(statement for statement in statements if isinstance(statement, s.Definition))


def signature(definition: s.Definition) -> str:
    """`dihedral(n)`"""
    return definition.name + (f"({', '.join(definition.parameters)})" if definition.parameters else "")


def summary(definition: s.Definition) -> str:
    """An entry's help: the comment line above its definition."""
    place = definition.place
    above = place.source.text[: place.start].rpartition("\n")[0].rpartition("\n")[2].strip()
    return above.lstrip("# ") if above.startswith("#") else ""
