"""Writes the manual's page on the tables' columns, from their definitions."""

from marc2rdf.exchange.tables.columns import TABLES
from marc2rdf.exchange.tables.examples import examples

_OPENING = """\
# Tables: columns and examples

`make generate` writes this page from `marc2rdf/exchange/tables/`.
[Tables](tables.md) says how to get the files.
"""
_SYNTAXES = {"DuckDB": "sql", "pandas": "python"}


def tables_reference() -> str:
    lines = [_OPENING]
    for table in TABLES:
        lines += [f"## {table.name}", "", table.meaning.en, ""]
        lines += ["| Column | Type | Has | In the graph |", "|---|---|---|---|"]
        for column in table.columns:
            properties = ", ".join(f"`{name}`" for name in column.properties)
            lines.append(f"| `{column.name}` | {column.type} | {column.meaning.en} | {properties} |")
        lines.append("")
    for name, suffix in (("Parquet", "parquet"), ("CSV", "csv")):
        for tool, code in examples(suffix).items():
            lines += [f"## {name} in {tool}", "", f"```{_SYNTAXES[tool]}", code.en, "```", ""]
    return "\n".join(lines)
