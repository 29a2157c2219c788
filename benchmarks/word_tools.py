"""One presentation in the form that each tool takes. The Python tools are imported only in the children."""

from typing import TYPE_CHECKING, Any

from presentations import Presentation, generators

if TYPE_CHECKING:
    from rwlang.runtime.words.completion import Completion

LIBSEMIGROUPS = "libsemigroups_pybind11"


def for_rw(presentation: Presentation) -> "Completion":
    from rwlang.runtime.words.completion import knuth_bendix
    from rwlang.runtime.words.orderings import Ordering

    return knuth_bendix(presentation.letters, presentation.all_relations(), Ordering(), presentation.inverses)


def libsemigroups_presentation(presentation: Presentation) -> Any:
    import libsemigroups_pybind11 as peer

    peer.ReportGuard(False)
    theirs = peer.Presentation("".join(generators(presentation.letters)))
    theirs.contains_empty_word(True)
    theirs.rules = [side for relation in presentation.all_relations() for side in relation]
    return theirs


def for_libsemigroups(presentation: Presentation) -> Any:
    import libsemigroups_pybind11 as peer

    return peer.KnuthBendix(peer.congruence_kind.twosided, libsemigroups_presentation(presentation))


def for_kbprog(presentation: Presentation) -> str:
    def spell(word: str) -> str:
        return "*".join(f"g{ord(letter)}" for letter in word) or "IdWord"

    ranks, inverse = range(presentation.letters), presentation.inverses
    names = ",".join(f"g{rank}" for rank in ranks)
    inverses = ",".join(f"g{inverse[rank]}" if rank in inverse else "" for rank in ranks).rstrip(",")
    equations = ",\n".join(f"[{spell(u)},{spell(v)}]" for u, v in presentation.relations)
    return (
        f'_RWS := rec(isRWS := true, ordering := "shortlex", generatorOrder := [{names}],\n'
        f"inverses := [{inverses}], equations := [\n{equations}]);\n"
    )
