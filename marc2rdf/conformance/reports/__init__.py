"""Conformance reports: one tally of the verdicts, written as text, CSV, JSON, HTML or SHACL."""
