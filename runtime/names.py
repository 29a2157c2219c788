"""How names and numbers are spelt, so that what is written reads back."""

import re
from decimal import Decimal

KEYWORDS = frozenset({"for", "if", "in", "and", "or"})

# Python's \w takes superscripts, which are exponents here, and omits combining marks, which are not.
_SUPERSCRIPTS = "⁰¹²³⁴-⁹"
_MARKS = "\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0900-\u0e4e\u20d0-\u20ef"
CONTINUATION = rf"(?:[^\W{_SUPERSCRIPTS}]|['′’{_MARKS}])"
IDENTIFIER = rf"[^\W\d{_SUPERSCRIPTS}]{CONTINUATION}*"
OPERATOR = r"[-+*&|\/\\~@$%!.¬±·×÷•∀-⋿■-➿⟀-⟥⨀-⫿]+"

_identifier = re.compile(IDENTIFIER)


def quote(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def spell_name(name: str) -> str:
    """The name as it must be typed."""
    # Unquoted, a typographer's prime reads as a plain one.
    bare = (
        _identifier.fullmatch(name) and name.lower() not in KEYWORDS and "’" not in name and "′" not in name
    )
    return name if bare else quote(name)


def digits(number: int) -> str:
    """`str(number)`, without Python's cap on the count of digits."""
    return str(number) if number.bit_length() < 2000 else format(Decimal(number), "f")
