"""Long chains of equations: eliminating defined letters, and declaring one relation at a time."""

from itertools import pairwise
from random import Random

import pytest

from rwlang import Interpreter, RwError
from rwlang.compiler.log import Log
from rwlang.runtime.budget import Budget
from rwlang.runtime.theories import closure
from rwlang.runtime.theories.completion import TermCompletion
from rwlang.runtime.theories.ordering import PolynomialOrdering
from rwlang.runtime.theories.terms import AC, Symbol, Terms

PLUS, G = Symbol("+", AC), Symbol("g", 1)


def add(terms, *arguments):
    return terms.make(PLUS, [(argument, 1) for argument in arguments])


def test_closure_decides_a_chain_of_more_letters_than_a_vector_takes():
    terms = Terms()
    a, *x = (terms.make(Symbol(f"x{i}", 0)) for i in range(2 * closure.MOST_LETTERS))
    relations = [(add(terms, u, a), v) for u, v in pairwise(x)]
    for last, holds in ((x[-2], True), (x[-1], False)):
        goal = add(terms, x[0], x[-1]), add(terms, x[1], last)
        assert closure.Closure(relations, goal).decide(Budget(20)) is holds


@pytest.mark.parametrize("seed", range(60))
def test_elimination_agrees_with_completion(seed, monkeypatch):
    monkeypatch.setattr(closure, "FEW_EQUATIONS", 0)
    random, terms = Random(seed), Terms()
    symbols = [Symbol(name, 0) for name in "abcde"]
    atoms = [terms.make(symbol) for symbol in symbols]
    atoms += [terms.make(G, [(atom, 1)]) for atom in atoms[:2]]

    def term(size):
        return add(terms, *random.choices(atoms, k=size))

    relations = [(term(2), term(random.choice([1, 1, 1, 2]))) for _ in range(6)]
    ranks = {symbol: rank for rank, symbol in enumerate([*symbols, G, PLUS])}
    completion, budget = TermCompletion(relations, PolynomialOrdering(terms, ranks)), Budget(20)
    completion.run(budget)
    goals = [*completion.rules(), *((term(random.randint(1, 3)), term(1)) for _ in range(8))]
    for s, t in goals:
        holds = completion.reduce(s, budget) is completion.reduce(t, budget)
        assert closure.Closure(relations, (s, t)).decide(budget) is holds


def test_copies_of_a_log_grow_apart():
    first = Log()
    first += [1]
    second = first.copy()
    second += [2]
    first += [3]
    assert (list(first), list(second), len(first)) == ([1, 3], [1, 2], 2)


def test_a_failed_declaration_leaves_no_relation_and_no_symbol():
    rw = Interpreter()
    rw.run("theory T { alphabet a b c }")
    for wrong in ("relation a = b, a = missing", "function f/1 a/1"):
        with pytest.raises(RwError):
            rw.run(wrong)
    results = rw.run("alphabet f\nrelation b = c\nequal a = b\nequal b = c")
    assert [result.value for result in results] == [False, True]
