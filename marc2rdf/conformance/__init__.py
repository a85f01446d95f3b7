"""Judges records by the shapes, and reports on them."""

from marc2rdf.conformance.validator import Validator, validator_for

__all__ = ["Validator", "validator_for"]
