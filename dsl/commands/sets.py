"""Questions about regular sets: `{u, v}`, a submonoid `<u, v>`, or `/(ab)*|b/`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from .. import syntax as s
from ..errors import Mistake, unknown
from ..runtime.answer import Answer
from .registry import COMMUTATIVE, PRESENTATIONS, WORDS, Call, command

if TYPE_CHECKING:
    from ..compiler.words import WordDraft
    from ..runtime.decision.automata import Automaton

Set: TypeAlias = s.WordSet | s.Pattern

BICYCLIC = "monoid B = <a, b | ab>\n"
MONADIC = "monoid M { alphabet a b c; rule ab -> c, ba -> c }\n"
SIDES = ("right", "left", "both")


def _automaton(call: Call, node: Set) -> "Automaton":
    from ..compiler import sets

    return sets.automaton(cast("WordDraft", call.draft), node)


def _members(call: Call, node: Set) -> list[Any]:
    from ..compiler import sets

    if not isinstance(node, s.WordSet):
        raise Mistake("list the words here, as in {u, v} or <u, v>", node)
    return sets.members(cast("WordDraft", call.draft), node)


@command(
    "member W in SET",
    "word_in_set",
    example=BICYCLIC + "member b in /(aaa)*(b^5)*/ => yes",
    kinds=PRESENTATIONS,
)
def member(call: Call, word: s.Expression, words: Set) -> Answer[object]:
    """Decide whether W equals some word of the set."""
    from ..runtime.decision import sentences, submonoids

    if call.draft.kind in COMMUTATIVE:
        ask = submonoids.member if isinstance(words, s.WordSet) and words.generates else submonoids.listed
        return ask(cast(Any, call.system), call.read(word), _members(call, words), call.budget)
    return sentences.member(call.words, call.read(word), _automaton(call, words), call.budget)


@command(
    "decide forall ?u in SET exists ?v in SET: U = V and ...",
    "sentence",
    example=BICYCLIC + "decide forall ?u in /b*/ exists ?v in /b*/: ?u = a ?v => yes",
    kinds=WORDS,
    choices=lambda evaluator: ["forall", "exists"],
)
def decide(
    call: Call, prefix: Sequence[s.Quantifier], matrix: Sequence[Sequence[s.Equation]]
) -> Answer[object]:
    """Decide a linear sentence, with a witness or a counterexample.

    No variable occurs twice, and no side mixes the two kinds. `and` binds tighter than `or`.
    """
    from ..compiler import sets
    from ..runtime.decision import sentences

    return sentences.decide(
        call.words, sets.sentence(cast("WordDraft", call.draft), prefix, matrix), call.budget
    )


@command(
    "independent {U, V}", "one_set", example=BICYCLIC + "independent {aa, bbb, a} => no", kinds=PRESENTATIONS
)
def independent(call: Call, words: Set) -> Answer[object]:
    """Decide whether no word lies in the submonoid of the others."""
    from ..runtime.decision import sentences, submonoids

    ask = submonoids.independent if call.draft.kind in COMMUTATIVE else sentences.independent
    return ask(cast(Any, call.system), _members(call, words), call.budget)


@command(
    "subgroup <U, V>", "one_set", example="group F = <a, b | >\nsubgroup <ab, BA> => yes", kinds=PRESENTATIONS
)
def subgroup(call: Call, words: Set) -> Answer[object]:
    """Decide whether the submonoid that the words generate is a group."""
    from ..runtime.decision import sentences, submonoids

    ask = submonoids.subgroup if call.draft.kind in COMMUTATIVE else sentences.subgroup
    return ask(cast(Any, call.system), _members(call, words), call.budget)


@command(
    "ideal SIDE SET",
    "named_set",
    example="monoid M = <a, b | ab = a>\nideal right /a+/ => yes",
    kinds=WORDS,
    choices=lambda evaluator: SIDES,
)
def ideal(call: Call, side: s.String, words: Set) -> Answer[object]:
    """Decide whether the set's elements form an ideal: `right`, `left` or `both`."""
    from ..runtime.decision import sentences

    if side.text.lower() not in SIDES:
        raise Mistake(unknown("side", side.text, SIDES), side)
    return sentences.ideal(call.words, side.text.lower(), _automaton(call, words), call.budget)


@command("descendants SET", "one_set", example=MONADIC + "descendants {aba} => 3", kinds=WORDS)
def descendants(call: Call, words: Set) -> Answer[object]:
    """Count the words that the set rewrites to by the rules as written, itself included."""
    from ..runtime.decision import literal

    return literal.descendants(call.words, _automaton(call, words), call.budget)


@command("ancestors SET", "one_set", example=MONADIC + "ancestors {cc} => 9", kinds=WORDS)
def ancestors(call: Call, words: Set) -> Answer[object]:
    """Count the words that rewrite into the set by the rules as written, itself included."""
    from ..runtime.decision import literal

    return literal.ancestors(call.words, _automaton(call, words), call.budget)


@command("reaches SET, SET", "two_sets", example=MONADIC + "reaches /(ab)*/, {ccc} => yes", kinds=WORDS)
def reaches(call: Call, first: Set, second: Set) -> Answer[object]:
    """Decide whether a word of the first set rewrites to one of the second, in zero or more steps."""
    from ..runtime.decision import literal

    return literal.reaches(call.words, _automaton(call, first), _automaton(call, second), call.budget)


@command("joinable SET, SET", "two_sets", example=MONADIC + "joinable {ac}, {ca} => no", kinds=WORDS)
def joinable(call: Call, first: Set, second: Set) -> Answer[object]:
    """Decide whether the sets share a descendant by the rules as written."""
    from ..runtime.decision import literal

    return literal.joinable(call.words, _automaton(call, first), _automaton(call, second), call.budget)


@command("class W", "one_word", example="monoid B = <a, b | aba = bab>\nclass abab => 3", kinds=PRESENTATIONS)
def class_(call: Call, word: s.Expression) -> Answer[object]:
    """Count the words that equal W."""
    from ..runtime.decision import literal, submonoids

    ask = submonoids.class_size if call.draft.kind in COMMUTATIVE else literal.class_size
    return ask(cast(Any, call.system), call.read(word), call.budget)


@command(
    "irreducible",
    example="monoid M { alphabet a b; rule aa -> 1, bb -> 1, ba -> ab }\nirreducible => 4",
    kinds=WORDS,
)
def irreducible(call: Call) -> Answer[object]:
    """Count the words that no rule, as written, rewrites."""
    from ..runtime.decision import literal

    return literal.irreducible(call.words, call.budget)


@command(
    "interreduce", example="monoid M = <a, b | ab = a, abb = b>\ninterreduce => b -> a, aa -> a", kinds=WORDS
)
def interreduce(call: Call) -> Answer[object]:
    """Give equivalent rules of which none rewrites another. No critical pair is added."""
    from ..runtime.decision import literal

    return literal.interreduce(call.words, call.budget)
