"""The one place that decides what is withheld from everything public."""

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

from marc2rdf.errors import SettingsError
from marc2rdf.i18n import Text
from marc2rdf.marc.record import Field, Record
from marc2rdf.vocab.elements import MARC_SCHEMAS
from marc2rdf.vocab.turtle import vocabulary_prefixes

_PRIVATE_FIELDS = {"bib": {"355", "876", "877", "878"}, "auth": {"371", "667"}}
_PRIVATE_UNDER_INDICATOR_0 = {"361", "542", "561", "583"}
_NONPUBLIC_NOTE_TAGS = ("361", "526", "583", "857", "863", "864", "865", "866", "867", "868", "885")
_PRIVATE_SUBFIELDS = {
    "bib": {**dict.fromkeys(_NONPUBLIC_NOTE_TAGS, "x"), "852": "px", "856": "klx"},
    "auth": {"856": "klx", "857": "x", "885": "x"},
}
_WHOLE_FIELD = ""
# 856 $l held a login until MARC gave it to standard access terms: a URI, or a phrase about access.
_ACCESS_TERM = re.compile(r"\s*(https?://[^\s@]+|(\(\w+\) ?)?[^\W\d]+( [^\W\d]+)* access\.?)\s*\Z", re.I)
_ELEMENT = re.compile(r"(?:(?P<schema>\w+):)?(?P<tag>[0-9A-Za-z@_-]+)(?: ?\$(?P<code>\S))?\Z")
_NO_ELEMENT = Text(
    "{text!r} in withhold or publish is not an element such as 590, 69X, 852$p or auth:670.",
    "{text!r}, en withhold o publish, no es un elemento como 590, 69X, 852$p o auth:670.",
)


class _Element(NamedTuple):
    schema: str
    tag: re.Pattern[str]
    code: str


class _Policy(NamedTuple):
    """What to do with one tag: a private field keeps only `public_codes`; any other loses `private_codes`."""

    is_private: Callable[[Field], bool] | None
    private_codes: str
    public_codes: str


class Public(NamedTuple):
    """What may be shown of a record (None if it is suppressed), and how many fields lost anything."""

    record: Record | None
    withheld: int


class Privacy:
    """What is withheld: the default list, plus `withhold`, less `publish`.

    An 880 is as private as the field that it stands for.
    """

    def __init__(self, withhold: Iterable[str] = (), publish: Iterable[str] = ()) -> None:
        self._withhold = [_element(text) for text in withhold]
        self._publish = [_element(text) for text in publish]
        self._marc_policies: dict[str, dict[str, _Policy | None]] = {schema: {} for schema in MARC_SCHEMAS}
        self._source_policies: dict[tuple[str, str, bool], _Policy | None] = {}

    def public(self, record: Record, public_source_tags: Collection[str] = ()) -> Public:
        """Return what may be shown of a record. Its format says which source fields are public."""
        if _is_suppressed(record):
            return Public(None, len(record.fields))
        fields, withheld = self._public_marc(record.fields, "auth" if record.kind == "authority" else "bib")
        source_fields = []
        for field in record.source_fields:
            policy = self._source_policy(record.source_format, field.tag, field.tag in public_source_tags)
            public = _apply(policy, field) if policy else field
            withheld += public is not field
            if public:
                source_fields.append(public)
        return Public(record.with_fields(fields, source_fields) if withheld else record, withheld)

    def withholds_all_of(self, schema: str, tag: str) -> bool:
        """Return whether no field with this MARC tag is ever public."""
        policy = self._policy(schema, tag, _default_test(schema, tag))
        return policy is not None and policy.is_private is _always and not policy.public_codes

    def _public_marc(self, fields: list[Field], schema: str) -> tuple[list[Field], int]:
        """Return the public fields, and how many fields lost anything."""
        policies = self._marc_policies[schema]
        kept, withheld, dropped, has_twins = [], 0, [], False
        for field in fields:
            tag = field.tag
            if tag == "880":
                has_twins = True
                if (link := field.link()) and not _named_codes(self._withhold, schema, tag):
                    tag = link[0]
            if tag not in policies:
                policies[tag] = self._policy(schema, tag, _default_test(schema, tag))
            if (policy := policies[tag]) is None:
                kept.append(field)
                continue
            public = _apply(policy, field)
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

    def _source_policy(self, schema: str, tag: str, is_public: bool) -> _Policy | None:
        if (key := (schema, tag, is_public)) not in self._source_policies:
            self._source_policies[key] = self._policy(schema, tag, None if is_public else _always)
        return self._source_policies[key]

    def _policy(self, schema: str, tag: str, default: Callable[[Field], bool] | None) -> _Policy | None:
        """Return the policy for a tag, or None if all of it is public."""
        withheld = _named_codes(self._withhold, schema, tag)
        published = _named_codes(self._publish, schema, tag)
        if _WHOLE_FIELD in withheld:
            return _Policy(_always, "", "")
        is_private = None if _WHOLE_FIELD in published else default
        private_codes = (set(_PRIVATE_SUBFIELDS.get(schema, {}).get(tag, "")) - published) | withheld
        if not is_private and not private_codes:
            return None
        return _Policy(is_private, "".join(private_codes), "".join(published - withheld))


def _is_suppressed(record: Record) -> bool:
    """Return whether the library hides the whole record, as Koha and Aleph mark it."""
    for field in record.fields:
        if field.tag < "942":
            continue
        if field.tag == "942" and "1" in map(str.strip, field.values("n")):
            return True
        if field.tag == "STA" and "suppressed" in _whole_text(field):
            return True
    return False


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
    """Return the test of whether a MARC field is private by default, or None if it never is."""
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


def _named_codes(elements: list[_Element], schema: str, tag: str) -> set[str]:
    """Return the subfield codes that a list names in this tag, and _WHOLE_FIELD if it names the field."""
    bare = tag.partition("/")[0]
    return {element.code for element in elements if element.schema == schema and element.tag.fullmatch(bare)}


def _element(text: str) -> _Element:
    """Read an item of `withhold` or `publish`."""
    if not (match := _ELEMENT.match(text.strip())):
        raise SettingsError(_NO_ELEMENT.format(text=text))
    schema, tag, code = match["schema"] or "bib", match["tag"], match["code"] or _WHOLE_FIELD
    if schema in MARC_SCHEMAS and len(tag) == 4 and not code:
        tag, code = tag[:3], tag[3]
    if schema == "m" or schema not in vocabulary_prefixes():
        raise SettingsError(_NO_ELEMENT.format(text=text))
    if schema in MARC_SCHEMAS and not (len(tag) == 3 and tag.isalnum()):
        raise SettingsError(_NO_ELEMENT.format(text=text))
    # In a tag that starts with a digit, X stands for any digit. Some formats also have it as a letter.
    pattern = re.sub("[Xx]", "[0-9X]", tag) if tag[0].isdigit() else tag
    return _Element(schema, re.compile(pattern), code)
