"""The normal forms of a completed theory, by their count of symbols."""

from collections.abc import Callable, Collection, Iterator

from ..budget import Budget
from .terms import AC, Symbol, Term, Terms


def levels(
    symbols: Collection[Symbol], terms: Terms, irreducible: Callable[[Term], bool], budget: Budget
) -> Iterator[list[Term]]:
    """Those with 1, 2, 3, ... symbols. It ends when there are no more."""
    by_size: dict[int, list[Term]] = {}
    arities = {symbol: 2 if symbol.arity == AC else symbol.arity for symbol in symbols}
    widest = max(arities.values(), default=0)
    size = 1
    # The arguments of a normal form are normal forms, so a long enough gap is the end.
    while size <= widest * max(by_size, default=0) + 1:
        found: dict[Term, None] = {}
        for symbol, arity in arities.items():
            for parts in _tuples(by_size, arity, size - 1, budget):
                found[terms.make(symbol, [(part, 1) for part in parts])] = None
        level = [term for term in found if irreducible(term)]
        if level:
            by_size[size] = level
        yield level
        size += 1


def _tuples(
    by_size: dict[int, list[Term]], length: int, total: int, budget: Budget
) -> Iterator[tuple[Term, ...]]:
    largest = max(by_size, default=0)
    stack: list[tuple[tuple[Term, ...], int]] = [((), total)]
    while stack:
        budget.check()
        chosen, left = stack.pop()
        missing = length - len(chosen)
        if missing == left == 0:
            yield chosen
        elif missing <= left <= missing * largest:
            sizes = [left] if missing == 1 else range(1, left - missing + 2)
            stack += [((*chosen, term), left - size) for size in sizes for term in by_size.get(size, ())]
