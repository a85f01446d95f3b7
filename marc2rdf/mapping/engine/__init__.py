"""Declares rules, runs them on a record, and finds out what they do."""
