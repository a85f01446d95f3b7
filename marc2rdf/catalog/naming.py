"""What a record can be pointed to by: its numbers, and for an authority the headings that it controls."""

import re
from functools import lru_cache
from typing import NamedTuple

from marc2rdf import mapping
from marc2rdf.catalog.links import path_of
from marc2rdf.iris import Iris
from marc2rdf.mapping.authorities import outside_links
from marc2rdf.mapping.links import outside, qualified
from marc2rdf.record import Kind, Record

# Everybody cites these agencies' numbers, so they never name a record that does not say it has one.
_UNION_CATALOGUES = frozenset(("ocolc", "dlc", "de-101", "de-588", "de-600", "viaf", "isni", "spmabn"))
_OCLC_PADDING = re.compile(r"\A(ocm|ocn|on|ocl7)?0*")
_UNKNOWN_AGENCY = "?"


class Authority(NamedTuple):
    path: str
    type: str
    label: str
    variants: tuple[str, ...]
    controls: frozenset[str]
    heading: str


class Names(NamedTuple):
    numbers: frozenset[str]
    authority: Authority | None = None


def names_of(record: Record, iris: Iris) -> Names:
    """The record is a public one."""
    kind, prefix = record.kind, record.id_prefix
    agency, own = (record.control("003") or "").strip(), (record.control("001") or "").strip()
    local = {record.id.removeprefix(prefix), own} - {""}
    numbers = {_number(kind, "", prefix + each) for each in local}
    numbers |= {
        _number(kind, agency, each) if agency else _number(kind, _UNKNOWN_AGENCY, prefix + each)
        for each in local
    }
    for field in record.get("010", "016", "035"):
        for value in field.values("a"):
            given = {"010": "DLC", "016": field.first("2") or ""}.get(field.tag)
            giver, number = qualified(value) if given is None else (given, value)
            numbers |= {_number(kind, giver, number)} if giver.strip() else set()
    if kind != "authority" or not (found := mapping.describe(record, iris).authority):
        return Names(frozenset(numbers))
    numbers |= {_address(link.iri) for link in outside_links(record)}
    entity = found.entity
    controls = frozenset(f"{entity.kind}/{key}" for key in (found.heading_key, *found.variant_keys) if key)
    heading = found.heading_key and f"{entity.kind}/{found.heading_key}"
    authority = Authority(path_of(entity), entity.type, entity.label, found.variant_labels, controls, heading)
    return Names(frozenset(numbers), authority)


@lru_cache(maxsize=1 << 15)
def numbers_meant(kind: Kind, link: str, prefix: str) -> list[str]:
    """The names that a $0, $9 or $w may stand for, the surest first."""
    addresses = [_address(found.iri)] if kind == "authority" and (found := outside(link)) else []
    if "://" in link:
        return addresses
    agency, number = qualified(link)
    if not agency:
        return [_number(kind, "", prefix + number), *addresses]
    unknown = [] if agency.lower() in _UNION_CATALOGUES else [_number(kind, _UNKNOWN_AGENCY, prefix + number)]
    return [_number(kind, agency, number), *addresses, *unknown]


def _number(kind: Kind, agency: str, number: str) -> str:
    agency, number = agency.strip().lower(), number.strip()
    if agency == "ocolc":
        number = _OCLC_PADDING.sub("", number)
    elif agency == "dlc":
        number = number.partition("/")[0].replace(" ", "")
    return f"{kind[0]}({agency}){number}"


def _address(iri: str) -> str:
    return iri.partition("://")[2].removesuffix(".html").rstrip("/")
