"""Publish a library catalogue as linked data. `__all__` is the public API, imported on first use."""

import importlib
import sys
from typing import TYPE_CHECKING

from marc2rdf.moved import MovedModules

if TYPE_CHECKING:
    from marc2rdf.api import read, to_graph, validate
    from marc2rdf.catalog import Catalog
    from marc2rdf.conformance.verdict import Finding, Verdict
    from marc2rdf.errors import Marc2RdfError
    from marc2rdf.marc.record import Field, Record

__all__ = [
    "Catalog",
    "Field",
    "Finding",
    "Marc2RdfError",
    "Record",
    "Verdict",
    "read",
    "to_graph",
    "validate",
]

_HOMES = {
    "Catalog": "catalog",
    "Marc2RdfError": "errors",
    **dict.fromkeys(("Field", "Record"), "marc.record"),
    **dict.fromkeys(("Finding", "Verdict"), "conformance.verdict"),
    **dict.fromkeys(("read", "to_graph", "validate"), "api"),
}

sys.meta_path.append(MovedModules())


def __getattr__(name: str) -> object:
    if name == "web":
        return importlib.import_module("marc2rdf.web")
    if name not in _HOMES:
        raise AttributeError(f"module 'marc2rdf' has no attribute {name!r}")
    return getattr(importlib.import_module(f"marc2rdf.{_HOMES[name]}"), name)
