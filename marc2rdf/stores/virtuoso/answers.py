"""Mends the terms that Virtuoso writes in ways of its own. Another store's answer has none of them."""

import json
import re
from collections.abc import Iterable
from typing import TypeVar

import pyoxigraph as ox

_Term = TypeVar("_Term")
_XSD = "http://www.w3.org/2001/XMLSchema#"
_BOOLEAN, _DURATION = ox.NamedNode(f"{_XSD}boolean"), ox.NamedNode(f"{_XSD}duration")
_ASK_VARIABLE = "__ASK_RETVAL"
# A table may be hundreds of megabytes, so it is mended as bytes. No text can imitate these, since JSON
# escapes the quotes in it.
_TYPED = re.compile(rb'(XMLSchema#(boolean|duration)"\s*,\s*"value": ")([0-9.]+)"')
_BLANK = re.compile(rb'"type": "uri"\s*,\s*"value": "_:(?=[0-9A-F-]{36}")')
_MADE_BLANK = re.compile("_:([0-9A-F-]{36})")
_IRI = re.compile(rb'"type": "uri"\s*,\s*"value": ("(?:[^"\\]|\\.)*+")')
_FILLER = re.compile(rb'"_star_fake": \{[^{}]*\}')
_HEAD = re.compile(rb'"vars"\s*:\s*\[[^]]*\]')


def ascii_name(variable: str) -> str:
    """Return what a variable is called in the store, since Virtuoso garbles `?año`."""
    return variable if variable.isascii() else f"marc2rdf_{variable.encode().hex()}"


def mended_table(
    body: bytes, variables: list[str] | None, *, has_made_iris: bool
) -> ox.QuerySolutions | ox.QueryBoolean:
    """Parse a table or a truth value in JSON."""
    body = _TYPED.sub(lambda m: m[1] + _lexical_form(m[2].decode(), m[3].decode()).encode() + b'"', body)
    body = _BLANK.sub(b'"type": "bnode", "value": "', body)
    if variables == []:
        body = _FILLER.sub(b"", body)
    if variables is not None:
        body = _HEAD.sub(lambda _: f'"vars": {json.dumps(variables)}'.encode(), body, 1)
        for name in variables:
            if not name.isascii():
                body = re.sub(rf'"{ascii_name(name)}"(?=\s*:)'.encode(), f'"{name}"'.encode(), body)
    if has_made_iris and not all(_is_iri(json.loads(each[1])) for each in _IRI.finditer(body)):
        body = json.dumps(json.loads(body, object_hook=_without_false_iris)).encode()
    result = ox.parse_query_results(body, ox.QueryResultsFormat.JSON)
    # Virtuoso answers an ASK with a table, which has a row if the answer is yes.
    if isinstance(result, ox.QuerySolutions) and result.variables == [ox.Variable(_ASK_VARIABLE)]:
        is_true = any(row[0] and row[0].value in ("1", "true") for row in result)
        return ox.parse_query_results(
            json.dumps({"head": {}, "boolean": is_true}), ox.QueryResultsFormat.JSON
        )
    return result


def mended_triples(triples: Iterable[ox.Triple], *, has_made_iris: bool) -> list[ox.Triple]:
    mended = []
    for triple in triples:
        subject, term = triple.subject, triple.object
        if has_made_iris:
            subject, term = _as_blank(subject), _as_blank(term)
            nodes = (subject, triple.predicate, term)
            if not all(_is_iri(each.value) for each in nodes if isinstance(each, ox.NamedNode)):
                continue
        if isinstance(term, ox.Literal) and term.datatype in (_BOOLEAN, _DURATION):
            value = _lexical_form(term.datatype.value.removeprefix(_XSD), term.value)
            term = ox.Literal(value, datatype=term.datatype)
        mended.append(ox.Triple(subject, triple.predicate, term))
    return mended


def _as_blank(term: _Term) -> _Term | ox.BlankNode:
    """BNODE() is rewritten as an IRI that begins with `_:`."""
    is_blank = isinstance(term, ox.NamedNode) and _MADE_BLANK.fullmatch(term.value)
    return ox.BlankNode(is_blank[1]) if is_blank else term


def _is_iri(text: str) -> bool:
    try:
        ox.NamedNode(text)
    except ValueError:
        return False
    return True


def _without_false_iris(members: dict[str, object]) -> dict[str, object]:
    """Leave unbound what IRI() made of a text that is no IRI."""
    return {
        name: term
        for name, term in members.items()
        if not (isinstance(term, dict) and term.get("type") == "uri" and not _is_iri(term["value"]))
    }


def _lexical_form(datatype: str, value: str) -> str:
    if datatype == "boolean":
        return {"0": "false", "1": "true"}.get(value, value)
    if not re.fullmatch(r"[0-9]+(\.[0-9]+)?", value):
        return value
    # It keeps a duration as months, or as seconds with a false fraction: PT1M3S is 63.3.
    whole, has_point, _ = value.partition(".")
    if not has_point:
        return "P" + (_amounts(divmod(int(whole), 12), "YM") or "0M")
    minutes, seconds = divmod(int(whole), 60)
    hours, minutes = divmod(minutes, 60)
    days, hours = divmod(hours, 24)
    time = _amounts((hours, minutes, seconds), "HMS")
    return f"P{_amounts((days,), 'D')}{'T' if time else ''}{time}" if days or time else "PT0S"


def _amounts(numbers: tuple[int, ...], units: str) -> str:
    return "".join(f"{number}{unit}" for number, unit in zip(numbers, units, strict=True) if number)
