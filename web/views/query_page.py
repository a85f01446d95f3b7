"""The SPARQL endpoint as a browser sees it: the editor, the examples and the results."""

import json
import shlex
from pathlib import Path
from typing import Any

from flask import Response, current_app, render_template

from marc2rdf.language import Text
from marc2rdf.sparql.examples import EXAMPLES
from marc2rdf.web.context import view

_ROWS_SHOWN = 1000
_BARS = 40
_PYTHON = """from SPARQLWrapper import POST, {form}, SPARQLWrapper

endpoint = SPARQLWrapper({endpoint!r}, returnFormat={form})
endpoint.setMethod(POST)
endpoint.setQuery({query})
print(endpoint.query().convert())"""


def render(
    query: str = "",
    body: bytes | None = None,
    media_type: str = "",
    error: Text | None = None,
    status: int = 200,
) -> Response:
    """`body` is the answer to `query`: SPARQL results in JSON, or N-Triples."""
    query = query.replace("\r\n", "\n")
    shown: dict[str, object] = {}
    if body is not None:
        is_table = "json" in media_type
        shown = _table(json.loads(body)) if is_table else _graph(body)
        shown |= _programs(query, is_table)
    has_editor = (Path(current_app.static_folder or "") / "vendor" / "yasqe.min.js").is_file()
    page = render_template(
        "query.html",
        query=query,
        error=error,
        examples=EXAMPLES,
        prefixes=view().iris.prefixes(),
        terms=_terms() if has_editor else None,
        answered=body is not None,
        **shown,
    )
    return Response(page, status, {"Vary": "Accept"})


def _terms() -> list[str]:
    """The tags and subfields that this catalogue uses, for the editor to complete."""
    return [
        f"{prefix}:f{element.replace('$', '')}"
        for prefix in ("bib", "auth")
        for element in sorted(view().tag_usage(prefix))
        if element[:3].isdigit() and element[-1].isalnum()
    ]


def _table(results: dict[str, Any]) -> dict[str, object]:
    formats = ("csv", "tsv", "json", "xml")
    if "boolean" in results:
        return {"boolean": results["boolean"], "downloads": formats[2:]}
    columns, bindings = results["head"]["vars"], results["results"]["bindings"]
    rows = [[binding.get(column) for column in columns] for binding in bindings[:_ROWS_SHOWN]]
    return {
        "columns": columns,
        "rows": rows,
        "total": len(bindings),
        "bars": _bars(rows),
        "downloads": formats,
    }


def _bars(rows: list[list[Any]]) -> list[tuple[Any, int]]:
    """A chart suits a few rows that end in a count, and no year passes for one."""
    if not 1 < len(rows) <= _BARS or len(rows[0]) < 2:
        return []
    counts = [row[-1] for row in rows]
    if not all(c and c.get("datatype", "").endswith("#integer") and _is_count(c["value"]) for c in counts):
        return []
    if all(1400 < int(count["value"]) < 2100 for count in counts):
        return []
    return [(row[-2], int(row[-1]["value"])) for row in rows]


def _is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 16


def _graph(body: bytes) -> dict[str, object]:
    lines = body.decode(errors="replace").rstrip("\n").split("\n") if body.strip() else []
    return {"lines": lines[:_ROWS_SHOWN], "total": len(lines), "downloads": ("ttl", "jsonld", "rdfxml", "nt")}


def _programs(query: str, is_table: bool) -> dict[str, object]:
    endpoint = view().iris.base + "sparql"
    accept = "application/sparql-results+json" if is_table else "text/turtle"
    quoted = repr(query) if '"""' in query or "\\" in query else f'"""\n{query}\n"""'
    arguments = (
        shlex.quote(endpoint),
        f"-H 'Accept: {accept}'",
        f"--data-urlencode {shlex.quote('query=' + query)}",
    )
    return {
        "curl": "curl " + " \\\n  ".join(arguments),
        "python": _PYTHON.format(form="JSON" if is_table else "TURTLE", endpoint=endpoint, query=quoted),
    }
