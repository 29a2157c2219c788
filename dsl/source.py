"""Text to be run, and places in it."""

import codecs
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import NamedTuple

from .errors import Mistake, RwError


class Source:
    """Text in one Unicode composition and with one kind of line end."""

    def __init__(self, text: str, path: str | None = None) -> None:
        text = re.sub("\r\n?|[\x85\u2028\u2029]", "\n", text.removeprefix("\ufeff"))
        self.text = unicodedata.normalize("NFC", text)
        self.path = path

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def line_of(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def error(self, message: str, offset: int) -> RwError:
        line = self.line_of(offset)
        start = self._line_starts[line - 1]
        end = self.text.find("\n", start)
        return RwError(
            message, line, offset - start + 1, self.path, self.text[start : None if end < 0 else end]
        )


class Place(NamedTuple):
    """Where a statement stands. The offsets in its syntax tree count from `start`."""

    source: Source
    start: int
    end: int

    @property
    def line(self) -> int:
        return self.source.line_of(self.start)

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @contextmanager
    def blame(self) -> Iterator[None]:
        try:
            yield
        except Mistake as mistake:
            raise self.source.error(mistake.message, self.start + (mistake.at or 0)) from None


_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def decode(data: bytes, path: str | None = None) -> Source:
    """Text as editors save it: UTF-8 or UTF-16, with a byte-order mark or without, or else Windows-1252."""
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data:
        # Scripts are mostly ASCII, whose high byte is zero.
        encodings = ["utf-16-be" if data[0::2].count(0) > data[1::2].count(0) else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            return Source(data.decode(encoding), path)
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
    raise RwError("this is not text in UTF-8, UTF-16 or Windows-1252", line, 1, path)
