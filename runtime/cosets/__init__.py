"""Todd-Coxeter enumeration of the elements of a monoid, or of the cosets of a subgroup."""
