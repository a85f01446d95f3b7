"""Turns addresses and outside identifiers into IRIs, with no network access."""

import re
from urllib.parse import quote

import pyoxigraph as ox

from marc2rdf.marc.record import Field
from marc2rdf.rdf.values import Iri, Value, part

_ADDRESS = re.compile(r"(?:(?:https?|ftp)://[^\s/]|mailto:\S+@)", re.I)
_PLAIN_ADDRESS = re.compile(r"https?://[A-Za-z0-9.-]+(?:/[A-Za-z0-9._~/?=&+,:;-]*)?\Z")
_LONE_PERCENT = re.compile("%(?![0-9A-Fa-f]{2})")
_QUALIFIED = re.compile(r"\(([^()]*)\)\s*(.+)")
_FAST = "http://id.worldcat.org/fast/"
_IRI_PATTERNS = [
    (re.compile(pattern, re.I), start)
    for pattern, start in (
        (r"(?:\(OCoLC\)fst|\(OCoLC-fst\)|\(fast\)(?:fst)?|fst)0*([0-9]+)", _FAST),
        (r"\((?:DE-588[a-c]?|gnd)\)([0-9X-]+)", "https://d-nb.info/gnd/"),
        (r"\(viaf\)([0-9]+)", "http://viaf.org/viaf/"),
        (r"\(isni\)([0-9]{15}[0-9X])", "https://isni.org/isni/"),
        (r"\(orcid\)((?:[0-9]{4}-){3}[0-9]{3}[0-9X])", "https://orcid.org/"),
        (r"\(wikidata\)(Q[0-9]+)", "http://www.wikidata.org/entity/"),
        (r"\((?:DLC|lccn|naf|lcnaf)\)(n[a-z]?[0-9]+)", "http://id.loc.gov/authorities/names/"),
        (r"\((?:DLC|lccn|lcsh)\)(sh[0-9]+)", "http://id.loc.gov/authorities/subjects/"),
        (r"\((?:DLC|lccn|lcgft)\)(gf[0-9]+)", "http://id.loc.gov/authorities/genreForms/"),
        (r"\((?:SpMaBN|ES-MaBN|BNE|datoses)\)(XX[0-9]+)", "https://datos.bne.es/resource/"),
    )
]


def address(text: str) -> Iri | None:
    """Return an http, https, ftp or mailto address as a valid IRI; None for anything else."""
    if _PLAIN_ADDRESS.match(text):
        return Iri(text)
    text = text.strip().removeprefix("(uri)").strip()
    if not _ADDRESS.match(text):
        return None
    start, mark, fragment = _LONE_PERCENT.sub("%25", text).partition("#")
    iri = mark.join(quote(piece, safe="%/:?@!$&'()*+,;=") for piece in (start, fragment))
    try:
        ox.NamedNode(iri)
    except ValueError:
        return None
    return Iri(iri)


def addresses(field: Field, codes: str = "u") -> list[Iri]:
    return [link for value in field.values(codes) if (link := address(value))]


def outside(identifier: str) -> Iri | None:
    """Return the IRI of `(DE-588)118540238` and the like, or of an address."""
    if "://" in identifier:
        return address(qualified(identifier)[1].rstrip(". "))
    compact = identifier.replace(" ", "").rstrip(".")
    for pattern, start in _IRI_PATTERNS:
        if match := pattern.fullmatch(compact):
            return Iri(start + match[1])
    return None


def qualified(identifier: str) -> tuple[str, str]:
    """Split `(DLC)123` into its agency and its number."""
    match = _QUALIFIED.fullmatch(identifier.strip())
    return (match[1].strip(), match[2]) if match else ("", identifier.strip())


def heading_links(field: Field) -> dict[str, Value]:
    """Return the properties for a heading's $0 (a record about the thing) and $1 (the thing itself)."""
    if not field.has("01"):
        return {}
    records, identifiers = [], []
    for value in field.values("0"):
        records.append(link := outside(value))
        if not link or ("://" not in value and not link.iri.startswith(_FAST)):
            agency, number = qualified(value)
            identifiers.append(part("Identifier", value=number, source=part("Source", code=agency)))
    things = [outside(value) for value in field.values("1")]
    return {"madsrdf_isIdentifiedByAuthority": records, "identifiedBy": identifiers, "owl_sameAs": things}
