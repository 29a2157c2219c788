"""Other tools' files to the syntax tree, and systems to files."""

import os
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .. import syntax as s
from ..compiler.draft import Draft
from ..errors import Mistake
from ..source import Place, Source
from .script import Written, write_script

if TYPE_CHECKING:
    from .problem import Problem

_KBMAG = re.compile(r"(?:\s|#[^\n]*)*+[\w.]+\s*:=\s*rec\b")


def read(source: Source, warn: Callable[[str], None]) -> s.Definition | None:
    """The system in a file of another tool, recognised by its content. None for a script."""
    if _KBMAG.match(source.text):
        from .kbmag_reader import read_kbmag

        return read_kbmag(source, system_name(source), warn)
    if (reader := _problem_reader(source.text)) is None:
        return None
    place = Place(source, 0, len(source.text))
    with place.blame():
        return reader(source.text).definition(place, system_name(source))


def is_foreign(source: Source) -> bool:
    return bool(_KBMAG.match(source.text) or _problem_reader(source.text))


def _problem_reader(text: str) -> "Callable[[str], Problem] | None":
    # A script stops here, with no pattern compiled and no reader loaded.
    if not text.lstrip().startswith(("(", ";", "<")):
        return None
    if re.match(r"\s*+<(?:[?!]|problem[\s/>])", text):
        from .xtc_reader import read_xtc

        return read_xtc
    if re.match(r"(?:\s|;[^\n]*)*+\(\s*(?:format|meta-info|fun|rule)\s", text):
        from .ari_reader import read_ari

        return read_ari
    if re.match(r"\s*+\(\s*(?:VAR|SIG|RULES|COMMENT|from|[A-Z][A-Z-]{5,})[\s()]", text):
        from .wst_reader import read_wst

        return read_wst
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
    if ending in (".srs", ".trs", ".ari", ".xml"):
        from .problem_writer import write_problem

        return write_problem(draft, ending)
    raise Mistake(
        f"no format ends in '{ending}'; use .rw for a script; .srs, .trs, .ari or .xml for rules;"
        " or .rws, .kbmag or none for KBMAG"
    )
