"""The catalogue: SQLite is the truth, and the graph is an index of it."""

from marc2rdf.catalog.catalog import Catalog
from marc2rdf.catalog.read import View
from marc2rdf.catalog.results import (
    Absent,
    Card,
    Change,
    Conformance,
    Dump,
    Example,
    FacetValue,
    Heading,
    Link,
    Load,
    Page,
    PublicEntity,
    PublicRecord,
    Results,
    RuleCount,
    Statistics,
    Totals,
)

__all__ = [
    "Absent",
    "Card",
    "Catalog",
    "Change",
    "Conformance",
    "Dump",
    "Example",
    "FacetValue",
    "Heading",
    "Link",
    "Load",
    "Page",
    "PublicEntity",
    "PublicRecord",
    "Results",
    "RuleCount",
    "Statistics",
    "Totals",
    "View",
]
