"""Ground terms modulo associative-commutative operators (Narendran and Rusinowitch 1990)."""
