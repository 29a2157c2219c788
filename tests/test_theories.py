"""The ordering against full expansion, and completion against congruence closure, on seeded random terms."""

from collections import Counter
from functools import cache, cmp_to_key, reduce
from itertools import combinations
from random import Random

import pytest

from rwlang.runtime.budget import Budget
from rwlang.runtime.system import Relation
from rwlang.runtime.theories.closure import Closure
from rwlang.runtime.theories.enumeration import levels
from rwlang.runtime.theories.ordering import PolynomialOrdering
from rwlang.runtime.theories.polynomials import _compare_contexts
from rwlang.runtime.theories.rewriting import TermRewriting
from rwlang.runtime.theories.system import Theory
from rwlang.runtime.theories.terms import AC, Symbol, Terms

CONSTANTS = [Symbol(name, 0) for name in "abc"]
BUILDERS = [Symbol("+", AC), Symbol("*", AC), Symbol("g", 1), Symbol("k", 1), Symbol("h", 2), Symbol("p", 3)]
FOREVER = Budget()


class World:
    """A random signature and ranking."""

    def __init__(self, seed):
        self.random = random = Random(seed)
        self.constants = CONSTANTS[: random.randint(1, 3)]
        self.builders = random.sample(BUILDERS + BUILDERS[:2], random.randint(1, 4))
        symbols = list(dict.fromkeys(self.constants + self.builders))
        random.shuffle(symbols)
        self.terms = Terms()
        self.ordering = PolynomialOrdering(self.terms, {symbol: rank for rank, symbol in enumerate(symbols)})

    def apply(self, symbol, *parts):
        return self.terms.make(symbol, [(part, 1) for part in parts])

    def stock(self, count):
        """Symbols that make up one term."""
        inner = self.random.choices(self.builders, k=count)
        leaves = self.random.choices(self.constants, k=1 + sum(width(symbol) - 1 for symbol in inner))
        return inner, [self.apply(symbol) for symbol in leaves]

    def arrange(self, inner, leaves):
        forest = list(leaves)
        for symbol in self.random.sample(inner, len(inner)):
            self.random.shuffle(forest)
            forest.append(self.apply(symbol, *[forest.pop() for _ in range(width(symbol))]))
        return forest[0]

    def term(self, most):
        return self.arrange(*self.stock(self.random.randint(0, most)))

    def compare(self, s, t):
        return self.ordering.compare(s, t, FOREVER)

    def theory(self):
        relations = [Relation(self.term(3), self.term(2), False) for _ in range(self.random.randint(1, 5))]
        return Theory(self.ordering, relations)


def width(symbol):
    return 2 if symbol.arity == AC else symbol.arity


def flat(term):
    return [part for part, count in term.parts for _ in range(count)]


def times(p, q):
    product = Counter()
    for u, a in p.items():
        for v, b in q.items():
            product[tuple(sorted(u + v, reverse=True))] += a * b
    return product


def by_definition(ranks):
    """The paper's comparison, with every polynomial written out."""

    def apply(x, *values):
        inner = reduce(times, values, Counter({(x, x): 1, (x,): 2}))
        inner += times({(x,): 1, (): 1}, sum(values, Counter())) + Counter({(): 1})
        return times({(x,): 1, (): 1}, inner)

    @cache
    def polynomial(term):
        x, values = ranks[term.symbol], [polynomial(part) for part in flat(term)]
        if not values:
            return Counter({(x,): 1, (): 1})
        return reduce(lambda p, q: apply(x, p, q), values) if term.is_sum else apply(x, *values)

    def compare(s, t):
        if s is t:
            return 0
        p, q = polynomial(s), polynomial(t)
        if p != q:
            top = max((m for m in p.keys() | q.keys() if p[m] != q[m]), key=lambda m: (len(m), m))
            return 1 if p[top] > q[top] else -1
        assert s.symbol == t.symbol
        left, right = (
            sorted(flat(side), key=cmp_to_key(compare), reverse=True) if s.is_sum else flat(side)
            for side in (s, t)
        )
        return next(order for order in map(compare, left, right) if order)

    return compare


def check_expansion(seed):
    world = World(seed)
    stock, expected = world.stock(world.random.randint(2, 4)), by_definition(world.ordering.ranks)
    for s, t in combinations([world.arrange(*stock) for _ in range(4)] + [world.term(2)], 2):
        assert world.compare(s, t) == expected(s, t), seed


def check_shared_subterms(seed):
    world = World(seed)
    inner, leaves = world.stock(world.random.randint(2, 3))
    leaves[0] = world.arrange(*world.stock(1))
    s, t, ranks = world.arrange(inner, leaves), world.arrange(inner, leaves), world.ordering.ranks
    expected = by_definition(ranks)(s, t)
    assert world.compare(s, t) == expected, seed
    if s is not t:
        assert _compare_contexts(s, t, {leaves[0]}, ranks, FOREVER) in (None, 0, expected), seed


def check_laws(seed):
    world = World(seed)
    stock = world.stock(world.random.randint(1, 4))
    terms = dict.fromkeys([world.arrange(*stock) for _ in range(5)] + [world.term(3)])
    for s, t in combinations(world.ordering.sorted(terms, FOREVER), 2):
        assert (world.compare(s, t), world.compare(t, s), world.compare(s, s)) == (-1, 1, 0), seed
        for symbol in world.builders:
            others = [world.term(1) for _ in range(width(symbol) - 1)]
            at = world.random.randint(0, len(others))
            u, v = (world.apply(symbol, *others[:at], side, *others[at:]) for side in (s, t))
            assert world.compare(s, u) == world.compare(u, v) == -1, seed


def check_completion(seed):
    """Returns how many goals had each answer."""
    world, answers = World(seed), Counter()
    theory, budget = world.theory(), Budget(30)
    engine = theory.convergent(budget)
    rules = engine.rules()
    both_ways = [*theory.equations, *((t, s) for s, t in theory.equations)]
    steps = TermRewriting(both_ways, theory.element, world.ordering)
    for _ in range(3):
        inner, leaves = world.stock(world.random.randint(0, 2))
        s = t = world.arrange(inner, [world.random.choice(both_ways)[0] for _ in leaves])
        for _ in range(6):
            t = world.random.choice(list(steps.successors(t)))[1]
        assert engine.reduce(s, budget) is engine.reduce(t, budget), seed
        assert Closure(theory.equations, (s, t)).decide(budget), seed
        for goal in (s, world.term(3)), (world.term(3), world.term(2)):
            equal = engine.reduce(goal[0], budget) is engine.reduce(goal[1], budget)
            assert Closure(theory.equations, goal).decide(budget) == equal, seed
            answers[equal] += 1

    canonical = TermRewriting(rules, theory.element, world.ordering)
    for number, (left, right) in enumerate(rules):
        assert world.compare(left, right) == 1, seed
        assert list(canonical.successors(left)) == [(number, right)], seed
        assert not list(canonical.successors(right)), seed
        assert Closure(theory.equations, (left, right)).decide(budget), seed
    for pair in canonical.critical_pairs(budget):
        assert engine.reduce(pair.left, budget) is engine.reduce(pair.right, budget), seed
    restated = [*theory.relations, Relation(t, s, False)][::-1]
    assert Theory(world.ordering, restated).convergent(budget).rules() == rules, seed
    return answers


def check_size(seed):
    world = World(seed)
    theory = world.theory()
    size, engine = theory.size(FOREVER).value, theory.convergent(FOREVER)
    found = 0
    for level in levels(world.ordering.ranks, world.terms, lambda t: engine.reduce(t, FOREVER) is t, FOREVER):
        found += len(level)
        if found > 40:
            assert size == "infinite" or size >= found, seed
            return
    assert size == found, seed


@pytest.mark.parametrize("check", [check_expansion, check_shared_subterms, check_laws, check_size])
def test_on_random_terms(check):
    for seed in range(30):
        check(seed)


def test_completion_is_canonical_and_agrees_with_congruence_closure():
    answers = sum(map(check_completion, range(120)), Counter())
    assert min(answers[True], answers[False]) > 50


def test_terms_that_are_equal_modulo_ac_are_one():
    world = World(0)
    for operator in BUILDERS[:2]:
        leaves = [world.term(2) for _ in range(6)]
        assert len({world.arrange([operator] * 5, leaves) for _ in range(20)}) == 1
