"""Commutative monoids, semigroups and groups, on exponent vectors (Ballantyne and Lankford 1979)."""
