"""Regular sets and linear sentences, over the letters of a draft."""

from collections.abc import Sequence
from itertools import groupby

from .. import syntax as s
from ..errors import Mistake
from ..limits import SET_SIZE, WORD_NESTING
from ..runtime.budget import paced
from ..runtime.decision import automata as sets
from ..runtime.decision.automata import Automaton, finite_set
from ..runtime.decision.sentences import Sentence, Side, Variable
from .reading import factors
from .words import WordDraft


def members(draft: WordDraft, node: s.WordSet) -> list[str]:
    """The words listed in `{u, v}` or `<u, v>`."""
    words, size = [], 0
    for word in paced(node.words):
        words.append(draft.read(word))
        SET_SIZE.check(size := size + len(words[-1]), node)
    return words


def automaton(draft: WordDraft, node: s.WordSet | s.Pattern) -> Automaton:
    if isinstance(node, s.Pattern):
        return _pattern(draft, node, 0)
    words = finite_set(members(draft, node))
    return sets.star(words) if node.generates else words


def _pattern(draft: WordDraft, node: s.Pattern, depth: int) -> Automaton:
    WORD_NESTING.check(depth, node)
    options, size = [], 0
    for sequence in node.options:
        parts: list[Automaton] = []
        for base, suffixes in paced(sequence, 32):
            parts += (more := _repeated(draft, base, suffixes, depth))
            SET_SIZE.check(size := size + sum(len(part.edges) for part in more), node)
        options.append(sets.product(parts))
    result = sets.union(options)
    SET_SIZE.check(len(result.edges), node)
    return result


def _repeated(
    draft: WordDraft,
    base: s.Name | s.Number | s.Pattern,
    suffixes: Sequence[s.Operator | s.Exponent],
    depth: int,
) -> list[Automaton]:
    """Like an exponent, a star binds to the last letter of a run."""
    if isinstance(base, s.Pattern):
        parts = [_pattern(draft, base, depth + 1)]
    else:
        power = suffixes[0] if suffixes and isinstance(suffixes[0], s.Exponent) else None
        words = draft.read_pieces(base if power is None else s.Power(base, (power,), base.at))
        SET_SIZE.check(sum(map(len, words)), base)
        parts, suffixes = (
            [finite_set(["".join(words[:-1])]), finite_set(words[-1:])],
            suffixes[power is not None :],
        )
    for suffix in paced(suffixes, 32):
        last = parts.pop()
        SET_SIZE.check(2 * len(last.edges), suffix)
        if isinstance(suffix, s.Exponent):
            if suffix.negated or not isinstance(suffix.value, s.Number):
                raise Mistake("in a regular set only a letter can be inverted", suffix)
            SET_SIZE.check(suffix.value.value * len(last.edges), suffix)
            parts.append(sets.product([last] * suffix.value.value))
        elif suffix.text == "?":
            parts.append(sets.union([last, finite_set([""])]))
        else:
            parts.append(sets.star(last) if suffix.text == "*" else sets.plus(last))
    return parts


def sentence(
    draft: WordDraft, quantifiers: Sequence[s.Quantifier], matrix: Sequence[Sequence[s.Equation]]
) -> Sentence:
    bound: dict[str, Variable] = {}
    for universal, variable, domain in quantifiers:
        if variable.name in bound:
            raise Mistake(f"?{variable.name} has a quantifier already", variable)
        bound[variable.name] = Variable(variable.name, universal, automaton(draft, domain))
        if len(list(groupby(known.universal for known in bound.values()))) > 2:
            raise Mistake("a linear sentence alternates its quantifiers once at most", variable)
    unused = set(bound)

    def side(node: s.Expression) -> Side:
        parts: list[str | Variable] = []
        for factor in factors(node):
            if not isinstance(factor, s.Variable):
                parts.append(draft.read_factor(factor))
                continue
            if factor.name not in bound:
                raise Mistake(f"?{factor.name} has no quantifier", factor)
            if factor.name not in unused:
                raise Mistake(f"this is not linear: ?{factor.name} occurs twice", factor)
            unused.remove(factor.name)
            if any(
                isinstance(part, Variable) and part.universal != bound[factor.name].universal
                for part in parts
            ):
                raise Mistake("this is not linear: one side mixes 'forall' and 'exists' variables", factor)
            parts.append(bound[factor.name])
        return parts

    alternatives = [
        [(side(equation.sides[0]), side(equation.sides[1])) for equation in row] for row in matrix
    ]
    return Sentence(list(bound.values()), alternatives)
