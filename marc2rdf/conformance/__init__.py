"""Judges records by the shapes."""

from marc2rdf.conformance.validator import Validator, public_findings

__all__ = ["Validator", "public_findings"]
