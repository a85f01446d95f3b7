"""Turns Virtuoso's errors into short messages that say what to do, with no SQL in them."""

import re

from marc2rdf.errors import QueryError
from marc2rdf.i18n import Text

NO_START = "transitive start not given"
_ERROR = re.compile(r"Virtuoso (\w{5}) Error (?:[A-Z]{2}[\w.]{3}: ?)?(.*?)(?: SPARQL query:.*)?", re.S)
_INTERNALS = re.compile(r"SPARQL compiler(, line \d+)?: |DB\.DBA\.|\brdf_(?=\w+_impl)|_impl\b| \(tag [^)]*\)")
_SQL = re.compile(r"SQ\d{3}:|\bSELECT\b|RDF_QUAD", re.I)
_TOO_MUCH_MEMORY = Text(
    "The query needs more memory than Virtuoso allows. Narrow it, or download the data from /dumps.",
    "La consulta necesita más memoria de la que permite Virtuoso. Acótela o descargue los datos de /dumps.",
)
# A sign in Virtuoso's words, the message for it, and its status.
_KNOWN = (
    (
        NO_START,
        Text(
            "Virtuoso needs a start for a path with * or +. Give one end a value, or a pattern such as "
            "`?start a skos:Concept`.",
            "Virtuoso necesita un inicio para una ruta con * o +. Dé a un extremo un valor o un patrón como "
            "`?inicio a skos:Concept`.",
        ),
        400,
    ),
    (
        "transitive temp memory",
        Text(
            "A path with * or + reaches too many nodes. Start from fewer, or write a fixed number of steps.",
            "Una ruta con * o + alcanza demasiados nodos. Parta de menos o escriba un número fijo de pasos.",
        ),
        413,
    ),
    (
        "SR353",
        Text(
            "OFFSET and LIMIT together ask for more rows than Virtuoso sorts. Lower or remove LIMIT, or go "
            "on from the last value with a FILTER.",
            "OFFSET y LIMIT suman más filas de las que ordena Virtuoso. Reduzca o quite LIMIT, o continúe "
            "desde el último valor con un FILTER.",
        ),
        413,
    ),
    (
        "SR578|SR319|row too long|too long row",
        Text(
            "A text is too long for Virtuoso to join, sort or group. Make smaller groups, or use SUBSTR.",
            "Un texto es demasiado largo para que Virtuoso lo una, ordene o agrupe. Forme grupos menores "
            "o use SUBSTR.",
        ),
        413,
    ),
    ("vector is too large|D1CTX|MaxQueryMem|memory pool|out of memory", _TOO_MUCH_MEMORY, 413),
    (
        "function is not implemented",
        Text(
            "Virtuoso lacks BNODE with an argument. Use BNODE(), or make an IRI.",
            "Virtuoso no admite BNODE con un argumento. Use BNODE() o construya un IRI.",
        ),
        400,
    ),
    (
        "SR098",
        Text("A regular expression is not valid: {cause}", "Una expresión regular no es válida: {cause}"),
        400,
    ),
)
_WRONG_VALUE = Text(
    "Virtuoso ends a query at a value of the wrong type. Test it first, with IF and isLiteral, isNumeric or "
    "DATATYPE, or use STR. It said: {cause}",
    "Virtuoso interrumpe la consulta ante un valor de otro tipo. Compruébelo antes con IF e isLiteral, "
    "isNumeric o DATATYPE, o use STR. Su mensaje: {cause}",
)
_NOT_COMPILED = Text(
    "Virtuoso cannot run the query as it is written. Try another wording. It said: {cause}",
    "Virtuoso no puede ejecutar la consulta tal como está escrita. Pruebe otra forma. Su mensaje: {cause}",
)
_FAILED = Text("Virtuoso failed: {cause}", "Virtuoso falló: {cause}")


def explained(explanation: str) -> QueryError | None:
    """Return the error to show for what a store said, if those are Virtuoso's words."""
    if not (found := _ERROR.fullmatch(explanation)):
        return None
    state, said = found[1], explanation[: found.end(2)]
    cause = f"SQLSTATE {state}" if _SQL.search(said) else _INTERNALS.sub("", found[2])[:160]
    for signs, text, status in _KNOWN:
        if re.search(signs, said, re.I):
            return QueryError(text.format(cause=cause), status)
    if state.startswith(("22", "2C", "RDF")):
        return QueryError(_WRONG_VALUE.format(cause=cause))
    if state == "37000":
        return QueryError(_NOT_COMPILED.format(cause=cause))
    return QueryError(_FAILED.format(cause=cause), 502)
