"""/sparql: the SPARQL 1.1 Protocol, read-only."""

from contextlib import nullcontext

from flask import Blueprint, Response, current_app, request
from flask.blueprints import BlueprintSetupState
from werkzeug.datastructures import MIMEAccept

from marc2rdf.errors import QueryError
from marc2rdf.i18n import Text
from marc2rdf.rdf import ntriples
from marc2rdf.rdf.serializing import serialize_rdf
from marc2rdf.sparql.guard import READ_ONLY
from marc2rdf.sparql.pool import QueryPool
from marc2rdf.sparql.protocol import GRAPH_TYPES, TABLE_TYPES, Answer
from marc2rdf.web.context import language, view
from marc2rdf.web.views import query_page

blueprint = Blueprint("sparql", __name__)

POOL = "marc2rdf.query_pool"
# In the WSGI environment: a context in which a request only waits, so that the server may work on another.
WAITING = "marc2rdf.waiting"
_ALIASES = {
    "turtle": "ttl",
    "n3": "ttl",
    "json-ld": "jsonld",
    "rdf": "rdfxml",
    "rdf+xml": "rdfxml",
    "ntriples": "nt",
}
_GRAPH_FOR = {"json": "jsonld", "xml": "rdfxml"}
_LOOSE_TYPES = {"application/json": "json", "application/xml": "xml", "text/xml": "xml"}
_SD = "http://www.w3.org/ns/sparql-service-description#"
_W3C_FORMATS = (
    "SPARQL_Results_JSON SPARQL_Results_XML SPARQL_Results_CSV SPARQL_Results_TSV Turtle "
    "N-Triples RDF_XML JSON-LD"
)
_NO_QUERY = Text("Send one query in the `query` parameter.", "Envíe una consulta en el parámetro `query`.")
_UNKNOWN_FORMAT = Text("There is no format {name!r}.", "No existe el formato {name!r}.")


@blueprint.record_once
def _start_pool(state: BlueprintSetupState) -> None:
    state.app.extensions[POOL] = QueryPool(state.app.extensions["marc2rdf"].settings())


@blueprint.after_request
def _allow_other_origins(response: Response) -> Response:
    response.headers["Access-Control-Allow-Origin"] = "*"
    response.headers["Access-Control-Allow-Methods"] = "GET, POST, OPTIONS"
    response.headers["Access-Control-Allow-Headers"] = "Accept, Content-Type"
    response.vary.add("Accept")
    return response


@blueprint.route("/sparql", methods=["GET", "POST"])
def endpoint() -> Response:
    # A character takes up to twelve bytes in a form.
    request.max_content_length = request.max_form_memory_size = 12 * view().settings.query_max_length + 4096
    is_direct = request.mimetype == "application/sparql-query"
    query = request.get_data().decode(errors="replace") if is_direct else request.values.get("query", "")
    offered = [*TABLE_TYPES.values(), *GRAPH_TYPES.values(), "text/html"]
    is_browser = _accepted().best_match(offered) == "text/html" and "format" not in request.values
    try:
        if "update" in request.values or request.mimetype == "application/sparql-update":
            raise QueryError(READ_ONLY)
        if len(request.values.getlist("query")) + is_direct > 1:
            raise QueryError(_NO_QUERY)
        table_format, graph_format = ("json", "nt") if is_browser else _formats()
        if query.strip():
            answer = _answer(query, table_format, graph_format)
            if is_browser:
                return query_page.render(query, answer.body, answer.media_type)
            return Response(answer.body, mimetype=answer.media_type)
        if is_browser:
            return query_page.render()
        if request.method == "POST" or "query" in request.values:
            raise QueryError(_NO_QUERY)
        return _service_description(graph_format)
    except QueryError as failure:
        if is_browser:
            response = query_page.render(query, error=failure.text, status=failure.status)
        else:
            response = Response(failure.text.to(language()) + "\n", failure.status, mimetype="text/plain")
        if failure.status == 503:
            response.headers["Retry-After"] = "5"
        return response


def _answer(query: str, table_format: str, graph_format: str) -> Answer:
    pool: QueryPool = current_app.extensions[POOL]
    has_left = request.environ.get("waitress.client_disconnected", lambda: False)
    with request.environ.get(WAITING, nullcontext)():
        return pool.run(view(), query, table_format, graph_format, request.remote_addr or "", has_left)


def _accepted() -> MIMEAccept:
    """Return the Accept header without parameters, since a `charset` would stop a type from matching."""
    return MIMEAccept([(value.partition(";")[0], quality) for value, quality in request.accept_mimetypes])


def _formats() -> tuple[str, str]:
    """Return the format for a table and that for a graph: `format=` where it fits, else Accept."""
    tables = {media_type: name for name, media_type in TABLE_TYPES.items()} | _LOOSE_TYPES
    graphs = {media_type: name for name, media_type in GRAPH_TYPES.items()}
    table = tables[_accepted().best_match(tables) or TABLE_TYPES["json"]]
    graph = graphs[_accepted().best_match(graphs) or GRAPH_TYPES["ttl"]]
    given = request.values.get("format", "").lower().replace(" ", "+")
    name = (tables | graphs | _ALIASES).get(given, given)
    if name and name not in TABLE_TYPES | GRAPH_TYPES:
        raise QueryError(_UNKNOWN_FORMAT.format(name=given[:40]))
    graph = name if name in GRAPH_TYPES else _GRAPH_FOR.get(name, graph)
    return name if name in TABLE_TYPES else table, graph


def _service_description(rdf_format: str) -> Response:
    iris = view().iris
    service = f"{iris.base}sparql"
    statements = [
        (ntriples.TYPE, f"{_SD}Service"),
        (f"{_SD}endpoint", service),
        (f"{_SD}supportedLanguage", f"{_SD}SPARQL11Query"),
        *((f"{_SD}resultFormat", f"http://www.w3.org/ns/formats/{name}") for name in _W3C_FORMATS.split()),
    ]
    triples = b"".join(ntriples.triple(service, predicate, value) for predicate, value in statements)
    return Response(serialize_rdf(triples, rdf_format, iris), mimetype=GRAPH_TYPES[rdf_format])
