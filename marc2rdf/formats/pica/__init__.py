"""PICA+, the format of the German and Dutch union catalogues."""

from marc2rdf.formats.format import Crosswalk, Format, Syntax
from marc2rdf.formats.pica import crosswalk, reader
from marc2rdf.i18n import Text
from marc2rdf.settings import OwnFile

_TAG = rb"[012]\d\d[A-Z@]"
_STAFF_NOTES = ("046W", "047A", "047B")


def _is_public(tag: str, _: OwnFile | None) -> bool:
    """Return whether a field is of level 0 and no staff note. Levels 1 and 2 are about holdings."""
    return tag.startswith("0") and not tag.startswith(_STAFF_NOTES)


_SYNTAX = Syntax(
    "pica",
    Text("text, XML or JSON", "texto, XML o JSON"),
    reader.reader,
    sign=rb'(?<![^\r\n\x1d\x1e])[ \t]{0,8}%b(?:/\d+)? (?:[$\x1f\x83\x9f]|\xc6\x92|\xc5\xb8)|\[\s*"%b"\s*,'
    % (_TAG, _TAG),
    xml_sign=rb"""\s(?:tag|id)=["']%b["']""" % _TAG,
)

FORMAT = Format(
    "pica",
    "PICA+",
    (_SYNTAX,),
    Crosswalk(crosswalk.to_marc, _is_public, probes=crosswalk.probes),
    tag_pattern="(?:[A-Za-z0-9]|_[0-9A-F]{2}){4}",
)
