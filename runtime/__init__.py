"""The mathematics. Nothing here parses or prints, and nothing here is public API."""
