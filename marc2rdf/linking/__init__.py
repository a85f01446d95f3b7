"""Ties records together: the kinds of entity that they share, and the passes that link them."""
