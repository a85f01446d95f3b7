"""The vocabulary of MARC tags. The tables are the source of truth; the Turtle is made from them."""

from marc2rdf.vocab.elements import Element, elements, find, table

__all__ = ["Element", "elements", "find", "table"]
