"""Asking the same questions of many systems."""
