"""Loops and termination of string rules as written."""
