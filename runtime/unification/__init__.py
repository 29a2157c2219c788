"""Word equations modulo relations, by goal-directed rewriting with loop detection (Lynch)."""
