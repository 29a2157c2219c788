"""Monoids, semigroups and groups, on words."""
