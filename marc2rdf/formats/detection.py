"""Tells the syntax of a file from its first bytes."""

import re

from marc2rdf.formats.marc21 import ISO_2709, MARC_JSON, MARCXML
from marc2rdf.formats.registry import SYNTAXES

_XML_START = re.compile(rb"<[?!A-Za-z]")
_XML_FIELD = re.compile(rb"<(?:[\w.-]{1,40}:)?datafield\s")
# A sign that starts before the best one so far may end this many bytes after it.
_SIGN_OVERHANG = 64


def detect(head: bytes) -> str:
    """Return the name of the syntax, or "" if it is none that we read."""
    start = head.strip(b" \t\r\n\x1a")
    if not start:
        return ISO_2709.name
    for syntax in SYNTAXES:
        if syntax.magic and re.match(syntax.magic, head, re.S):
            return syntax.name
    if _XML_START.match(start):
        return _xml_syntax(start)
    if re.fullmatch(rb"\[\s*\]", start):
        return MARC_JSON.name
    return _earliest_sign(start) or (_xml_syntax(start) if _XML_FIELD.search(start) else "")


def _xml_syntax(start: bytes) -> str:
    signed = (each for each in SYNTAXES if each.xml_sign and re.search(each.xml_sign, start))
    return next(signed, MARCXML).name


def _earliest_sign(start: bytes) -> str:
    """Return the syntax whose sign comes first, so that a damaged first record does not hide it.

    Where two start together, the later row of the registry wins: it is the more particular.
    """
    chosen, position = "", len(start)
    for syntax in reversed(SYNTAXES):
        if not syntax.sign or (syntax.not_if and re.search(syntax.not_if, start)):
            continue
        found = re.compile(syntax.sign).search(start, 0, position + _SIGN_OVERHANG)
        if found and found.start() < position:
            chosen, position = syntax.name, found.start()
    return chosen
