"""Turns addresses and outside identifiers into IRIs, with no network access."""

import re
from urllib.parse import quote

import pyoxigraph as ox

from marc2rdf.mapping.rules import Link, Value, part
from marc2rdf.record import Field

_ADDRESS = re.compile(r"(?:(?:https?|ftp)://[^\s/]|mailto:\S+@)", re.I)
_LONE_PERCENT = re.compile("%(?![0-9A-Fa-f]{2})")
_QUALIFIED = re.compile(r"\(([^()]*)\)\s*(.+)")
_KNOWN = [
    (re.compile(pattern, re.I), template)
    for pattern, template in (
        (r"\(OCoLC\)fst0*(\d+)", "http://id.worldcat.org/fast/{}"),
        (r"\((?:DE-588|gnd)\)([\dX-]+)", "https://d-nb.info/gnd/{}"),
        (r"\(viaf\)(\d+)", "http://viaf.org/viaf/{}"),
        (r"\(isni\)(\d{15}[\dX])", "https://isni.org/isni/{}"),
        (r"\(wikidata\)(Q\d+)", "http://www.wikidata.org/entity/{}"),
        (r"\(DLC\)(n[a-z]?\d+)", "http://id.loc.gov/authorities/names/{}"),
        (r"\(DLC\)(sh\d+)", "http://id.loc.gov/authorities/subjects/{}"),
        (r"\((?:SpMaBN|BNE)\)(XX\d+)", "https://datos.bne.es/resource/{}"),
    )
]


def address(text: str) -> Link | None:
    """An http, https, ftp or mailto address as a valid IRI; None for anything else."""
    text = text.strip().removeprefix("(uri)").strip()
    if not _ADDRESS.match(text):
        return None
    iri = quote(_LONE_PERCENT.sub("%25", text), safe="%/:?#@!$&'()*+,;=")
    try:
        ox.NamedNode(iri)
    except ValueError:
        return None
    return Link(iri)


def outside(identifier: str) -> Link | None:
    """The IRI of `(DE-588)118540238` and the like, or of an address."""
    compact = identifier.replace(" ", "").rstrip(".")
    for pattern, template in _KNOWN:
        if match := pattern.fullmatch(compact):
            return Link(template.format(match[1]))
    return address(identifier.rstrip(". "))


def qualified(identifier: str) -> tuple[str, str]:
    """`(DLC)123` as its agency and its number."""
    match = _QUALIFIED.fullmatch(identifier.strip())
    return (match[1].strip(), match[2]) if match else ("", identifier.strip())


def heading_links(field: Field) -> dict[str, Value]:
    """$0 names a record about the thing; $1 names the thing itself."""
    records = [(value, outside(value)) for value in field.values("0")]
    return {
        "madsrdf_isIdentifiedByAuthority": [link for _, link in records],
        "identifiedBy": [part("Identifier", value=value) for value, link in records if not link],
        "owl_sameAs": [address(value) for value in field.values("1")],
    }
