"""Says where a query's syntax is wrong and why, since the parser only lists what it would have taken."""

import re
from collections.abc import Callable, Collection

from marc2rdf.i18n import Text

_AT = Text(
    "Syntax error at line {line}, column {column}: {detail}",
    "Error de sintaxis en la línea {line}, columna {column}: {detail}",
)
_INVALID = Text("The query is not valid SPARQL 1.1.", "La consulta no es SPARQL 1.1 válido.")
_UNKNOWN_PREFIX = Text(
    "the prefix “{name}:” is not declared. Check its spelling, or begin with PREFIX {name}: <…>",
    "el prefijo «{name}:» no está declarado. Revise cómo está escrito o empiece con PREFIX {name}: <…>",
)
_UNEXPECTED = Text(
    "something is wrong in “{word}” or just before it.", "hay algo incorrecto en «{word}» o justo antes."
)
_UNCLOSED = Text("a closing “{mark}” is missing.", "falta un «{mark}» de cierre.")
_UNCLOSED_TEXT = Text(
    "these quotes are not closed on their line.", "estas comillas no se cierran en su línea."
)
_CURLY_QUOTES = Text(
    'write straight quotes (") around a text.', 'escriba los textos entre comillas rectas (").'
)
_INCOMPLETE = Text(
    "the query is incomplete, or a BIND or a VALUES does not fit its variables.",
    "la consulta está incompleta, o un BIND o un VALUES no concuerda con sus variables.",
)
# By the parser's words for them.
_CAUSES = {
    "variable that is unbound": Text(
        "each selected variable must be in GROUP BY, or inside an aggregate such as SAMPLE().",
        "cada variable seleccionada debe estar en GROUP BY o dentro de un agregado como SAMPLE().",
    ),
    "SELECT * is not authorized": Text(
        "SELECT * cannot go with GROUP BY or an aggregate. Name the variables.",
        "SELECT * no se puede usar con GROUP BY ni con agregados. Nombre las variables.",
    ),
    "Duplicated variable name": Text("SELECT names a variable twice.", "SELECT repite una variable."),
    "overrides an existing variable": Text(
        "AS needs a variable that the query does not use yet.",
        "AS necesita una variable que la consulta aún no use.",
    ),
    "IRI parsing failed": Text(
        "an IRI must be whole, such as <https://example.org/a>, with no spaces.",
        "un IRI debe estar completo, como <https://example.org/a>, y sin espacios.",
    ),
}
_POSITION = re.compile(r"error at (\d+):(\d+):")
_WORD = re.compile(r"[^ \t\r\n]+")
# The parser reports a place up to a keyword's length past the fault. With this after each word, that place
# is still before the next word.
_PADDING = " " * 20
_NOT_CODE = re.compile(
    "|".join(
        [
            r"<[^<>\"\s]*>|#[^\r\n]*|\\.",
            *(rf"{q * 3}(?:{q}{{,2}}(?:[^{q}\\]|\\.))*+{q * 3}|{q}(?:[^{q}\\\n]|\\.)*+{q}" for q in "\"'"),
        ]
    )
)
_PREFIXED = re.compile(r"(PREFIX\s*)?(?<![\w?$:%-])(?<!\w\.)([^\W\d_][\w.-]*+|):", re.I)


def explain(query: str, prefixes: Collection[str], parse: Callable[[str], object]) -> Text:
    """Return the message for a query on which `parse` raises a SyntaxError."""
    padded = _WORD.sub(lambda word: word[0] + _PADDING, query)
    complaint = ""
    try:
        parse(padded)
    except SyntaxError as error:
        complaint = str(error)
    if not (position := _POSITION.search(complaint)):
        return _INVALID
    reached = sum(len(line) + 1 for line in padded.split("\n")[: int(position[1]) - 1]) + int(position[2]) - 1
    words = [
        word
        for index, word in enumerate(_WORD.finditer(query))
        if word.start() + index * len(_PADDING) <= reached
    ]
    if not words:
        return _INVALID
    offset, detail = _fault(query, prefixes, complaint, words[-1], is_at_end=reached >= len(padded))
    line, column = query.count("\n", 0, offset) + 1, offset - query.rfind("\n", 0, offset)
    return _AT.format(line=line, column=column, detail=detail)


def _fault(
    query: str, prefixes: Collection[str], complaint: str, word: re.Match[str], *, is_at_end: bool
) -> tuple[int, Text]:
    """Return the offset and the nature of the fault, given the word at which the parser stopped."""
    code = _NOT_CODE.sub(lambda found: " " * len(found[0]), query)
    if quote := re.search("[\"'“”‘’«]", code[: word.end()]):
        return quote.start(), _UNCLOSED_TEXT if quote[0].isascii() else _CURLY_QUOTES
    declared = set(prefixes)
    for name in _PREFIXED.finditer(code, 0, word.end()):
        if name[1]:
            declared.add(name[2])
        elif name[2] not in declared:
            return name.start(), _UNKNOWN_PREFIX.format(name=name[2][:40])
    for words, cause in _CAUSES.items():
        if words in complaint:
            return word.start(), cause
    if not is_at_end:
        return word.start(), _UNEXPECTED.format(word=word[0][:40])
    for opening, closing in ("()", "[]", "{}"):
        if code.count(opening) > code.count(closing):
            return word.end(), _UNCLOSED.format(mark=closing)
    return word.end(), _INCOMPLETE
