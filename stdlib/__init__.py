"""The standard library: modules written in `rw`."""
