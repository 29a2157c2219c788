"""A system as a script."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..compiler.draft import Draft
from ..runtime.names import spell_name

HEADER = "# rw script, format 1"


class Written(NamedTuple):
    text: str
    format: str
    notes: Sequence[str] = ()


def block(draft: Draft[Any]) -> list[str]:
    name = "".join(character if character.isprintable() else "_" for character in draft.name)
    return [f"{draft.kind} {spell_name(name)} {{", *(f"  {line}" for line in draft.declarations()), "}"]


def write_script(draft: Draft[Any]) -> Written:
    return Written("\n".join([HEADER, *block(draft), ""]), "rw script")
