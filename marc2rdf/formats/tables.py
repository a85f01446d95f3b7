"""Reads the tables that a format keeps in its own folder."""

from functools import cache
from importlib.resources import files

from marc2rdf.vocab.elements import read_table


@cache
def format_table(format_name: str, table_name: str) -> list[dict[str, str]]:
    return read_table(files("marc2rdf.formats") / format_name / f"{table_name}.tsv")
