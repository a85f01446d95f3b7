"""The one place that decides what is withheld from everything public."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from marc2rdf.errors import SettingsError
from marc2rdf.language import Text
from marc2rdf.record import Field, Record

_PICA_STAFF_NOTES = {"046W", "047A", "047B"}
_PRIVATE_FIELDS = {"bib": {"355", "876", "877", "878"}, "auth": {"371", "667"}, "pica": _PICA_STAFF_NOTES}
_PRIVATE_UNDER_INDICATOR_0 = {"361", "542", "561", "583"}
_NONPUBLIC_NOTE_TAGS = ("361", "526", "583", "857", "863", "864", "865", "866", "867", "868", "885")
_PRIVATE_SUBFIELDS = {
    "bib": {**dict.fromkeys(_NONPUBLIC_NOTE_TAGS, "x"), "852": "px", "856": "klx"},
    "auth": {"856": "klx", "857": "x", "885": "x"},
}
# 856 $l held a login until MARC gave it to standard access terms: a URI, or a phrase about access.
_ACCESS_TERM = re.compile(r"\s*(https?://[^\s@]+|(\(\w+\) ?)?[^\W\d]+( [^\W\d]+)* access\.?)\s*\Z", re.I)
_ELEMENT = re.compile(r"(?:(bib|auth|cepal|pica):)?([0-9A-Za-z@]{1,4})(?: ?\$(\S))?\Z")


class _Element(NamedTuple):
    schema: str
    tag: re.Pattern[str]
    code: str


class _Policy(NamedTuple):
    """What to do with one tag."""

    is_private: Callable[[Field], bool] | None
    private_codes: str
    public_codes: str


class Public(NamedTuple):
    """What may be shown of a record (None if it is suppressed), and how many fields lost anything."""

    record: Record | None
    withheld: int


class Privacy:
    """The default list, plus `withhold`, less `publish`. An 880 is as private as the field it stands for."""

    def __init__(self, withhold: Iterable[str] = (), publish: Iterable[str] = ()) -> None:
        self._withhold = [_element(text) for text in withhold]
        self._publish = [_element(text) for text in publish]
        # For each schema, the policy of each tag met so far, and the tags that have none.
        self._policies: dict[str, tuple[dict[str, _Policy | None], set[str]]] = {}

    def public(self, record: Record) -> Public:
        if is_suppressed(record):
            return Public(None, len(record.fields))
        fields, withheld = self._filter(record.fields, "auth" if record.kind == "authority" else "bib")
        source_fields, withheld_in_source = record.source_fields, 0
        if source_fields:
            source_fields, withheld_in_source = self._filter(source_fields, record.source_format)
        if withheld or withheld_in_source:
            record = record.with_fields(fields, source_fields)
        return Public(record, withheld + withheld_in_source)

    def _filter(self, fields: list[Field], schema: str) -> tuple[list[Field], int]:
        policies, open_tags = self._policies.setdefault(schema, ({}, set()))
        kept, withheld, dropped, has_twins = [], 0, [], False
        for field in fields:
            tag = field.tag
            if tag in open_tags:
                kept.append(field)
                continue
            if tag == "880":
                has_twins = True
                if (link := field.link()) and not _names(self._withhold, schema, tag):
                    tag = link[0]
            if tag not in policies:
                policies[tag] = self._policy(schema, tag)
            policy = policies[tag]
            if not policy and tag != "880":
                open_tags.add(tag)
            public = _apply(policy, field) if policy else field
            withheld += public is not field
            if public:
                kept.append(public)
            elif tag != "880":
                dropped.append(field)
        if has_twins and (broken_pairs := set(map(_pair, dropped)) - {None}):
            # Twins may differ in their privacy indicator: the stricter one holds for both.
            whole = [field for field in kept if _pair(field) not in broken_pairs]
            kept, withheld = whole, withheld + len(kept) - len(whole)
        return kept, withheld

    def _policy(self, schema: str, tag: str) -> _Policy | None:
        withheld, published = _names(self._withhold, schema, tag), _names(self._publish, schema, tag)
        if "" in withheld:
            return _Policy(_always, "", "")
        is_private = None if "" in published else _default_test(schema, tag)
        codes = {*_PRIVATE_SUBFIELDS.get(schema, {}).get(tag, "")} - published | withheld
        return (
            _Policy(is_private, "".join(codes), "".join(published - withheld))
            if is_private or codes
            else None
        )


def is_suppressed(record: Record) -> bool:
    """Whether the library hides the whole record: in Koha, in Aleph, or in CEPAL's field 62."""
    for field in record.fields:
        if field.tag < "942":
            continue
        if field.tag == "942" and "1" in map(str.strip, field.values("n")):
            return True
        if field.tag == "STA" and "suppressed" in _whole_text(field):
            return True
    return record.source_format == "cepal" and any(
        field.tag == "62" and "confidencial" in _whole_text(field) for field in record.source_fields
    )


def _whole_text(field: Field) -> str:
    return " ".join([field.data or "", *(value for _, value in field.subfields)]).casefold()


def _pair(field: Field) -> tuple[str, str] | None:
    link = field.link()
    if link is None or link[1] == "0":
        return None
    return link if field.tag == "880" else (field.tag, link[1])


def _always(_: Field) -> bool:
    return True


def _marked_private(field: Field) -> bool:
    return field.ind1 == "0"


def _not_marked_public(field: Field) -> bool:
    return field.ind1 != "1"


def _default_test(schema: str, tag: str) -> Callable[[Field], bool] | None:
    if schema == "cepal":
        from marc2rdf.vocab import table

        return None if any(row["tag"] == tag for row in table("cepal")) else _always
    if schema == "pica":
        return _always if tag[:1] != "0" or tag[:4] in _PRIVATE_FIELDS[schema] else None
    if tag in _PRIVATE_FIELDS[schema] or tag[:1] == "9" or not (tag.isascii() and tag.isdigit()):
        return _always
    if schema == "bib" and tag in _PRIVATE_UNDER_INDICATOR_0:
        return _marked_private
    return _not_marked_public if (schema, tag) == ("bib", "541") else None


def _apply(policy: _Policy, field: Field) -> Field | None:
    if policy.is_private and policy.is_private(field):
        if not policy.public_codes:
            return None
        kept = [subfield for subfield in field.subfields if subfield[0] in policy.public_codes]
    elif not field.has(policy.private_codes):
        return field
    else:
        kept = [
            (code, value)
            for code, value in field.subfields
            if code not in policy.private_codes or (code == "l" and _states_access(field, value))
        ]
        if len(kept) == len(field.subfields):
            return field
    return replace(field, subfields=kept) if any(code != "6" for code, _ in kept) else None


def _states_access(field: Field, value: str) -> bool:
    return field.tag == "856" and field.first("k") is None and bool(_ACCESS_TERM.match(value))


def _names(elements: list[_Element], schema: str, tag: str) -> set[str]:
    """The subfield codes that a list names in this tag; "" is the whole field."""
    bare = tag.partition("/")[0]
    return {element.code for element in elements if element.schema == schema and element.tag.fullmatch(bare)}


def _element(text: str) -> _Element:
    match = _ELEMENT.match(text.strip())
    schema = (match[1] if match else None) or "bib"
    if match and schema in ("bib", "auth") and len(match[2]) == 4 and not match[3]:
        match = _ELEMENT.match(f"{match[2][:3]}${match[2][3]}")
    if not match or (schema in ("bib", "auth") and len(match[2]) != 3):
        raise SettingsError(
            Text(
                "{text!r} in withhold or publish is not an element such as 590, 69X, 852$p or auth:670.",
                "{text!r}, en withhold o publish, no es un elemento como 590, 69X, 852$p o auth:670.",
            ).format(text=text)
        )
    is_range = schema != "pica" and match[2][0].isdigit()
    pattern = re.sub("[Xx]", "[0-9]", match[2]) if is_range else match[2]
    return _Element(schema, re.compile(pattern), match[3] or "")
