"""Bounds on the size of input. Each is far above real use, and is refused by name before it costs anything."""

from typing import NamedTuple

from .errors import Located, Mistake


class PastLimit(Mistake):
    def __init__(self, limit: "Limit", where: Located | int | None) -> None:
        super().__init__(f"past the limit on {limit.name}: {limit.most:,} {limit.unit}", where)
        self.limit = limit


class Limit(NamedTuple):
    name: str
    most: int
    unit: str

    def check(self, size: int, where: Located | int | None = None) -> None:
        if size > self.most:
            raise self.refusal(where)

    def refusal(self, where: Located | int | None = None) -> Mistake:
        return PastLimit(self, where)


WORD_LENGTH = Limit("word length", 50_000_000, "letters")
SYSTEM_SIZE = Limit("system size", 200_000_000, "letters in all")
TERM_SIZE = Limit("term size", 5_000_000, "symbols")
ARITY = Limit("arity", 1_000_000, "arguments")
SET_SIZE = Limit("the size of a set", 1_000_000, "letters")
PROTOCOL_SIZE = Limit("protocol size", 1_000_000, "operators")
ALPHABET_SIZE = Limit("alphabet size", 25_000, "letters")
NESTING = Limit("nesting", 50_000, "brackets")
WORD_NESTING = Limit("nesting in a word or number", 150, "levels")
FAMILY_SIZE = Limit("family size", 1_000_000, "members")
INTEGER_SIZE = Limit("integer size", 100_000, "digits")
WEIGHT = Limit("a weight or level", 2**31 - 1, "at most")
LIST_LENGTH = Limit("list length", 10_000_000, "entries")
IMPORT_DEPTH = Limit("import depth", 32, "files")
FILE_SIZE = Limit("file size", 100_000_000, "bytes")
CERTIFICATE_SIZE = Limit("the size of a certificate", 200_000_000, "bytes")
