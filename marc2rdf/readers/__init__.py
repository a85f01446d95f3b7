"""Readers: one module a format, chosen by the content of the file."""

from marc2rdf.readers.opening import open_source

__all__ = ["open_source"]
