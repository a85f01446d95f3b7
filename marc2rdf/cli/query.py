"""`marc2rdf query`: ask a catalogue, or any SPARQL endpoint."""

import codecs
import json
import sys
from pathlib import Path

import click

from marc2rdf.cli import COMMANDS
from marc2rdf.cli.console import printable
from marc2rdf.cli.options import catalog_option, option, subcommand
from marc2rdf.errors import QueryError
from marc2rdf.i18n import Text, legible

_REMOTE_FAILED = Text("{endpoint} gave no answer: {cause}", "{endpoint} no dio una respuesta: {cause}")
_REMOTE_SECONDS = 300


@subcommand(COMMANDS["query"])
@click.argument("query", metavar="QUERY|@FILE")
@catalog_option
@option(
    "--endpoint", metavar="URL", help=Text("Ask this endpoint instead.", "Consulta este servicio SPARQL.")
)
@option(
    "--to",
    type=click.Choice(["table", "csv", "tsv", "json", "xml", "ttl", "nt"]),
    default="table",
    help=Text("Default: a table, or Turtle for a graph.", "Por omisión, una tabla, o Turtle si es un grafo."),
)
def command(query: str, catalog: Path, endpoint: str | None, to: str) -> None:
    from marc2rdf.catalog import Catalog
    from marc2rdf.sparql.pool import QueryPool
    from marc2rdf.sparql.protocol import TABLE_TYPES

    query = _decoded(Path(query[1:]).read_bytes()) if query.startswith("@") else legible(query)
    formats = (to if to in TABLE_TYPES else "json", "nt" if to == "nt" else "ttl")
    if endpoint:
        media_type, body = _ask_remote(endpoint, query, *formats)
    else:
        with Catalog(catalog).view() as view:
            media_type, body = QueryPool(view.settings).run(view, query, *formats)
    if to not in TABLE_TYPES and media_type == TABLE_TYPES["json"]:
        _print_table(body)
    else:
        sys.stdout.buffer.write(body)


def _decoded(data: bytes) -> str:
    """Return the text of a query file, in any encoding that Notepad saves: UTF-8, UTF-16 or Windows-1252."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    # With no byte-order mark, UTF-16 shows in the first character, which is ASCII in any query.
    if b"\0" in data[:2]:
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    return legible(data.decode("utf-8-sig", "surrogateescape"))


def _ask_remote(endpoint: str, query: str, table_format: str, graph_format: str) -> tuple[str, bytes]:
    from SPARQLWrapper import POST, SPARQLWrapper
    from SPARQLWrapper.SPARQLExceptions import SPARQLWrapperException

    from marc2rdf.sparql.guard import READ_ONLY
    from marc2rdf.sparql.protocol import GRAPH_TYPES, TABLE_TYPES

    client = SPARQLWrapper(endpoint)
    client.setQuery(query)
    if client.isSparqlUpdateRequest():
        raise QueryError(READ_ONLY)
    client.setMethod(POST)
    client.setTimeout(_REMOTE_SECONDS)
    client.setOnlyConneg(True)
    client.addCustomHttpHeader("Accept", f"{TABLE_TYPES[table_format]}, {GRAPH_TYPES[graph_format]}")
    try:
        response = client.query().response
        return response.headers.get_content_type(), response.read()
    except (SPARQLWrapperException, OSError, ValueError) as error:
        raise QueryError(_REMOTE_FAILED.format(endpoint=endpoint, cause=error)) from None


def _print_table(body: bytes) -> None:
    from rich.console import Console
    from rich.table import Column, Table

    results = json.loads(body)
    if "boolean" in results:
        click.echo(json.dumps(results["boolean"]))
        return
    names = results["head"]["vars"]
    table = Table(*(Column(name, overflow="fold") for name in names))
    for row in results["results"]["bindings"]:
        table.add_row(*(printable(row.get(name, {}).get("value", "")) for name in names))
    Console(markup=False, emoji=False, width=None if sys.stdout.isatty() else 10_000).print(table)
