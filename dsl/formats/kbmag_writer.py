"""Writes KBMAG's `_RWS` records."""

import re
from itertools import count, groupby
from typing import Any

from ..compiler.draft import Draft
from ..errors import Mistake
from ..runtime.budget import paced
from ..runtime.words.system import WordSystem
from .kbmag_reader import NUMBERS, ORDERINGS
from .script import Written


def _legal_names(names: tuple[str, ...]) -> list[str]:
    """KBMAG's names are ASCII identifiers; any other letter gets a fresh one."""
    fresh = (name for number in count(1) if (name := f"g{number}") not in names)
    legal = {}
    for base in dict.fromkeys(name.removesuffix("^-1") for name in names):
        fits = re.fullmatch(r"[A-Za-z_]\w*(\.\w+)*", base, re.ASCII) and base not in ("IdWord", "rec")
        legal[base] = base if fits else next(fresh)
    return [legal[name] if name in legal else legal[name.removesuffix("^-1")] + "^-1" for name in names]


def write_kbmag(draft: Draft[Any]) -> Written:
    system = draft.system
    if not isinstance(system, WordSystem):
        raise Mistake(f"KBMAG's format cannot hold a {draft.kind}; export to .rw")
    alphabet = system.alphabet
    names = _legal_names(alphabet.names)

    def power(name: str, exponent: int) -> str:
        if name.endswith("^-1"):
            return f"{name.removesuffix('^-1')}^-{exponent}"
        return name if exponent == 1 else f"{name}^{exponent}"

    def spell(word: str) -> str:
        runs = paced(groupby(word))
        return "*".join(power(names[ord(letter)], len(list(run))) for letter, run in runs) or "IdWord"

    laws = {(chr(letter) + chr(inverse), "") for letter, inverse in alphabet.inverses.items()}
    equations = [f"\n    [{spell(u)}, {spell(v)}]" for u, v in paced(system.equations) if (u, v) not in laws]
    inverses = [
        names[alphabet.inverses[rank]] if rank in alphabet.inverses else "" for rank in range(len(names))
    ]
    ordering = alphabet.ordering
    fields = {
        "isRWS": "true",
        "ordering": next(f'"{theirs}"' for theirs, ours in ORDERINGS.items() if ours == ordering.name),
        "generatorOrder": f"[{','.join(names)}]",
        **(
            {NUMBERS[ordering.name]: f"[{','.join(map(str, ordering.values))}]"}
            if ordering.name in NUMBERS
            else {}
        ),
        "inverses": f"[{','.join(inverses).rstrip(',')}]",
        "equations": f"[{','.join(equations)}\n  ]",
    }
    notes = [f"the letter {old!a} is written {new}" for old, new in zip(alphabet.names, names) if old != new]
    if not system.unital:
        notes.append("KBMAG has only monoids, so this is the semigroup with an identity added")
    comments = "".join(f"# {note}\n" for note in notes)
    body = ",\n".join(f"  {key} := {value}" for key, value in fields.items())
    return Written(f"{comments}_RWS := rec(\n{body}\n);\n", "KBMAG", notes)
