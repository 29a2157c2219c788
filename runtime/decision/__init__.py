"""The decision procedures of Book and Otto, String-Rewriting Systems (1993). Numbers cite the book."""
