"""Rewrites a query for an external store, letting through only standard SPARQL over our own graph.

The store gets nothing but the tokens that were checked here, so its parser cannot read the text another way.
"""

import re
from collections.abc import Iterator
from urllib.parse import urljoin

from marc2rdf.errors import QueryError
from marc2rdf.i18n import Text

_NAME = r"\w\u00b7\u0300-\u036f\u203f\u2040"
_LOCAL = rf"(?:[{_NAME}:-]|%[0-9A-Fa-f]{{2}}|\\[_~.!$&'()*+,;=/?#@%-])"
_TOKEN = re.compile(
    "|".join(
        f"(?P<{kind}>{pattern})"
        for kind, pattern in {
            "space": r"[ \t\r\n]+|#[^\r\n]*",
            "string": "|".join(
                [
                    rf"{q}{q}{q}(?:{q}{{,2}}(?:[^{q}\\]|\\.))*+{q}{q}{q}|{q}(?:[^{q}\\\r\n]|\\.)*+{q}"
                    for q in "\"'"
                ]
            ),
            "iri": r"<(?:[^<>\"{}|^`\\\x00-\x20]|\\[uU])*+>",
            "variable": rf"[?$][{_NAME}]+",
            "blank": rf"_:[{_NAME}-]+(?:\.+[{_NAME}-]+)*",
            "name": rf"(?:[^\W\d_][{_NAME}-]*+(?:\.+[{_NAME}-]+)*+)?:(?:(?!-){_LOCAL}+(?:\.+{_LOCAL}+)*+)?",
            "suffix": r"@[A-Za-z]+(?:-[A-Za-z0-9]+)*|\^\^",
            "number": r"[+-]?(?:[0-9]*\.[0-9]+|[0-9]+(?:\.(?=[eE]))?)(?:[eE][+-]?[0-9]+)?",
            "word": r"[A-Za-z][A-Za-z0-9_]*",
            "mark": r"&&|\|\||[!<>]=|[-+*/|^?!=<>(){}\[\],;.]",
        }.items()
    ),
    re.S,
)
_KEYWORDS = """
    A ABS AS ASC ASK AVG BIND BNODE BOUND BY CEIL COALESCE CONCAT CONSTRUCT CONTAINS COUNT DATATYPE DAY DESC
    DESCRIBE DISTINCT ENCODE_FOR_URI EXISTS FALSE FILTER FLOOR GROUP GROUP_CONCAT HAVING HOURS IF IN IRI
    ISBLANK ISIRI ISLITERAL ISNUMERIC ISURI LANG LANGMATCHES LCASE LIMIT MAX MD5 MIN MINUS MINUTES MONTH NOT
    NOW OFFSET OPTIONAL ORDER RAND REDUCED REGEX REPLACE ROUND SAMETERM SAMPLE SECONDS SELECT SEPARATOR SHA1
    SHA256 SHA384 SHA512 STR STRAFTER STRBEFORE STRDT STRENDS STRLANG STRLEN STRSTARTS STRUUID SUBSTR SUM
    TIMEZONE TRUE TZ UCASE UNDEF UNION URI UUID VALUES WHERE YEAR
"""
_ALLOWED = frozenset(_KEYWORDS.split())
# Oxigraph's parser takes no space between these and their bracket.
_TIGHT_CALLS = ("BNODE", "COALESCE", "CONCAT")
_PLAIN_IRI = re.compile(r"(https?://|ftp://|mailto:|urn:)[^<>\"{}|^`\\\x00-\x20]*\Z")
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|(.))", re.S)
_UNESCAPED = {"t": "\t", "b": "\b", "n": "\n", "r": "\r", "f": "\f"}
_ESCAPED = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"})
# A store may expand \u escapes before it finds where strings end.
_UNSAFE_TEXT = re.compile(r"\\[uU][0-9A-Fa-f]{4}|[\x00-\x07\x0e-\x1f]")
_NOT_STANDARD = Text(
    "{token} is not allowed: this endpoint takes only standard SPARQL 1.1, with no extensions.",
    "No se permite {token}: este servicio solo admite SPARQL 1.1 estándar, sin extensiones.",
)
_ONE_GRAPH = Text(
    "{token} is not allowed: this endpoint answers from one default graph.",
    "No se permite {token}: este servicio responde con un único grafo por omisión.",
)


def standard_query(query: str, prefixes: dict[str, str]) -> list[str]:
    """Return a query's tokens, with every name as a full IRI, or refuse it if it is not standard SPARQL.

    Functions that are called by IRI are left to the caller's parser to refuse.
    """
    prefixes, base = dict(prefixes), ""
    tokens = _tokens(query)
    rewritten: list[str] = []
    for kind, text in tokens:
        word = text.upper() if kind == "word" else ""
        if word in ("PREFIX", "BASE"):
            name = next(tokens, ("", ""))[1] if word == "PREFIX" else ""
            iri = _resolved(base, next(tokens, ("", ""))[1])
            if name:
                prefixes[name[:-1]] = iri
            else:
                base = iri
        elif word and word not in _ALLOWED:
            refusal = _ONE_GRAPH if word in ("FROM", "NAMED", "GRAPH") else _NOT_STANDARD
            raise QueryError(refusal.format(token=text[:60]))
        else:
            term = _term(kind, text, base, prefixes)
            if rewritten and (kind == "suffix" or rewritten[-1].endswith("^^")):
                rewritten[-1] += term
            else:
                rewritten.append(term)
    # Only these functions still need the base.
    if base and any(each.upper() in ("IRI", "URI") for each in rewritten):
        return ["BASE", _term("iri", f"<{base}>", "", {}), *rewritten]
    return rewritten


def with_tight_calls(query: str) -> str:
    """Return a query as Oxigraph reads it: `CONCAT ("a")` becomes `CONCAT( "a")`, and the rest stays put."""
    pieces: list[str] = []
    position, call = 0, None
    while match := _TOKEN.match(query, position):
        position = match.end()
        if match[0] == "(" and call is not None:
            pieces[call] += "("
        else:
            pieces.append(match[0])
        if match.lastgroup != "space":
            call = len(pieces) - 1 if match[0].upper() in _TIGHT_CALLS else None
    return "".join(pieces) + query[position:]


def string_token(value: str) -> str:
    return f'"{value.translate(_ESCAPED)}"'


def string_value(token: str) -> str | None:
    """Return the text of a standard token, if it is a string with no language or datatype."""
    return _unescaped(token[1:-1]) if token.startswith('"') and token.endswith('"') else None


def _tokens(query: str) -> Iterator[tuple[str, str]]:
    position = 0
    while position < len(query):
        if not (match := _TOKEN.match(query, position)) or not match.lastgroup:
            raise QueryError(_NOT_STANDARD.format(token=repr(query[position : position + 20])))
        if match.lastgroup != "space":
            yield match.lastgroup, match[0]
        position = match.end()


def _term(kind: str, text: str, base: str, prefixes: dict[str, str]) -> str:
    """Return a token in its one standard spelling, or refuse an unsafe string or IRI."""
    if kind == "string":
        quotes = 3 if text[:3] in ('"""', "'''") else 1
        value = _unescaped(text[quotes:-quotes])
        if _UNSAFE_TEXT.search(value):
            raise QueryError(_NOT_STANDARD.format(token=repr(value[:60])))
        return string_token(value)
    if kind not in ("iri", "name"):
        return "?" + text[1:] if kind == "variable" else text
    prefix, _, local = text.partition(":")
    iri = _resolved(base, text) if kind == "iri" else prefixes.get(prefix, "") + local.replace("\\", "")
    # Stores name their own functions with other schemes (`bif:`, `sql:`), or under their maker's domain.
    if not _PLAIN_IRI.match(iri) or "openlinksw.com" in iri.lower():
        raise QueryError(_NOT_STANDARD.format(token=text[:60]))
    return f"<{iri}>"


def _resolved(base: str, token: str) -> str:
    iri = _unescaped(token[1:-1])
    if not base or ":" in iri:
        return iri
    # urljoin drops an empty fragment, which a namespace needs.
    return urljoin(base, iri) + ("#" if iri.endswith("#") else "")


def _unescaped(text: str) -> str:
    def character(escape: re.Match[str]) -> str:
        if escape[3]:
            return _UNESCAPED.get(escape[3], escape[3])
        return chr(min(int(escape[1] or escape[2], 16), 0x10FFFF))

    return _ESCAPE.sub(character, text)
