"""Other tools' files to the syntax tree, and systems to files."""

import os
import re
from collections.abc import Callable
from typing import Any

from .. import syntax as s
from ..compiler.draft import Draft
from ..errors import Mistake
from ..source import Source
from .script import Written, write_script

_KBMAG = re.compile(r"(?:\s|#[^\n]*)*+[\w.]+\s*:=\s*rec\b")


def read(source: Source, warn: Callable[[str], None]) -> s.Definition | None:
    """The system in a file of another tool, recognised by its content. None for a script."""
    if _KBMAG.match(source.text):
        from .kbmag_reader import read_kbmag

        return read_kbmag(source, system_name(source), warn)
    return None


def system_name(source: Source) -> str:
    return os.path.splitext(os.path.basename(source.path))[0] if source.path else "main"


def write(draft: Draft[Any], path: str) -> Written:
    ending = os.path.splitext(path)[1].lower()
    if ending == ".rw":
        return write_script(draft)
    if ending in ("", ".rws", ".kbmag"):
        from .kbmag_writer import write_kbmag

        return write_kbmag(draft)
    raise Mistake(f"no format ends in '{ending}'; use .rw for a script, or .rws, .kbmag or none for KBMAG")
