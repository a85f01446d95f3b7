"""A work as a reader sees it: its text as it was catalogued, and its headings as the catalogue links them."""

import re
from collections import Counter
from collections.abc import Iterator

from flask_babel import gettext as _

from marc2rdf.catalog import Card, Heading, PublicRecord
from marc2rdf.marc.punctuation import each, joined, trim
from marc2rdf.marc.record import Field
from marc2rdf.web.display.facts import Rows, Value, heading_value, letters, link_value, readable_fields, rows
from marc2rdf.web.labels import field_element, field_label, language_name, role_name, translate
from marc2rdf.web.urls import host, record_url, search_url

Pairs = Iterator[tuple[str, Value]]

_NOT_CONTRIBUTIONS = ("subject", "genre", "series", "expression", "related")
_TITLES = ("210", "222", "242", "243", "246", "247", "740")
_NUMBERS = {"010": "LCCN", "020": "ISBN", "022": "ISSN", "030": "CODEN"}
_OTHER_NUMBERS = ("015", "017", "024", "027", "028", "088")
_SCHEMES = {"050": "LCC", "060": "NLM", "082": "Dewey", "083": "Dewey"}
# Coded, commercial or shown elsewhere.
_NOT_DESCRIPTIVE = ("263", "270", "334", "335", "336", "337", "338", "363", "365", "366", "377")
_CONTENTS = re.compile(r"\s+--\s+|\s+—\s+")


class Work:
    def __init__(
        self, public: PublicRecord, linked: dict[tuple[str, ...], Card | None], thesauri: dict[str, str]
    ) -> None:
        self.card, self.record = public.card, public.record
        self._headings, self._linked, self._thesauri = public.headings, linked, thesauri
        self._fields = readable_fields(public.record)
        self.contributors = [
            (heading, own_roles)
            for heading, roles in public.headings
            if heading.kind == "agent"
            and (own_roles := [role for role in roles if role not in _NOT_CONTRIBUTIONS])
        ]

    def headings(self, role: str) -> list[Heading]:
        return [heading for heading, roles in self._headings if role in roles]

    def fields(self, *tags: str) -> list[Field]:
        return [field for field in self._fields if field.tag in tags]

    def other_scripts(self) -> list[str]:
        return [joined(field, "abnpc") for field in self.fields("245")[1:]]

    def sections(self) -> list[tuple[str, Rows]]:
        parts = [
            ("", self._description()),
            (_("Subjects"), self._subjects()),
            (_("Notes"), self._notes()),
            (_("Relationships"), self._related()),
            (_("Numbers and location"), self._numbers()),
        ]
        return [(title, gathered) for title, pairs in parts if (gathered := rows(pairs))]

    def online(self) -> list[Value]:
        return [
            link_value(address, joined(field, "3y") or host(address), joined(field, "z"))
            for field in self.fields("856")
            for address in field.values("u")
        ]

    def _description(self) -> Pairs:
        for heading, roles in self.contributors:
            yield (
                _("Responsibility"),
                heading_value(heading, ", ".join(role_name(each) for each in roles if each != "ctb")),
            )
        for heading in self.headings("expression"):
            yield _("Uniform title"), heading_value(heading)
        for field in self.fields(*_TITLES):
            kind = _second_indicator(field) if field.tag == "246" and field.ind2 != " " else ""
            named = "" if field.tag in ("246", "740") else field_label("bib", field.tag)
            yield _("Other titles"), Value(joined(field, "abfnp"), aside=joined(field, "i") or kind or named)
        for field in self._fields:
            if field.tag.isdigit() and "250" <= field.tag < "400" and field.tag not in _NOT_DESCRIPTIVE:
                yield _area(field), Value(joined(field, letters(field)))
        if not self.fields("260", "264") and self.card.year:
            yield _("Date"), Value(str(self.card.year))
        kinds = (name for field in self.fields("336", "338") for name in each(field, "a"))
        yield _("Content and carrier"), Value(" · ".join(dict.fromkeys(kinds)))
        yield _("Language"), Value(", ".join(map(language_name, self.card.languages)))
        originals = (code for field in self.fields("041") for code in field.values("h"))
        codes = dict.fromkeys(code for text in originals for code in re.findall("[a-z]{3}", text.lower()))
        yield _("Original language"), Value(", ".join(map(language_name, codes)))
        for heading in self.headings("series"):
            yield _("Series"), heading_value(heading)
        for field in self.fields("440", "490"):
            # A series that is not traced has no page, but a search gathers it.
            address = "" if self.headings("series") else search_url(q=joined(field, "a"))
            yield _("Series statement"), Value(joined(field, "3anpxv"), address)

    def _subjects(self) -> Pairs:
        for role, label in (("subject", _("Subject")), ("genre", _("Genre or form"))):
            spellings = Counter(heading.label.casefold() for heading in self.headings(role))
            for heading in self.headings(role):
                # Only its thesaurus tells a term from its namesake.
                has_twin = spellings[heading.label.casefold()] > 1
                yield label, heading_value(heading, self._thesauri[heading.path] if has_twin else "")
        for field in self.fields("050", "060", "080", "082", "083", "084", "086"):
            scheme = {**_SCHEMES, "080": _("UDC")}.get(field.tag) or joined(field, "2")
            yield _("Classification"), Value(joined(field, "abx"), aside=scheme)

    def _notes(self) -> Pairs:
        """Under their display constants, in the record's order."""
        short = {"500": _("General note"), "502": _("Thesis"), "504": _("References"), "505": _("Contents")}
        for field in self._fields:
            if field.tag.startswith("5"):
                label = _constant(field, field.ind1) or short.get(field.tag) or field_label("bib", field.tag)
                label, text = label or short["500"], " ".join(field.values(letters(field, but="u")))
                items = _CONTENTS.split(text.rstrip(" -")) if field.tag == "505" else []
                yield label, Value("", items=tuple(items)) if len(items) > 1 else Value(text)
                yield from ((label, link_value(address)) for address in field.values("u"))

    def _related(self) -> Pairs:
        for field in self._fields:
            if not (field.tag.isdigit() and "760" <= field.tag <= "788"):
                continue
            card = self._linked.get((field.tag, *each(field, "w")))
            # First indicator 1 says that a 580 tells it in words; a link and a host are worth showing anyway.
            if card or field.ind1 != "1" or field.tag == "773":
                worded = joined(field, "i")
                constant = (
                    _second_indicator(field) if field.tag in ("780", "785") else _constant(field, field.ind2)
                )
                label = worded[:1].upper() + worded[1:] or constant or _constant(field, " ")
                text = ". ".join(part.rstrip(".") for part in each(field, "ast")) or (card and card.title)
                details = joined(field, "bcdghkmn")
                value = Value(text, record_url("work", card.id) if card else "", details) if text else None
                yield label or _("Related work"), value or Value(details or joined(field, "oxz"))
        for heading in self.headings("related"):
            yield _("Related work") if heading.kind == "hub" else _("Related"), heading_value(heading)

    def _numbers(self) -> Pairs:
        for field in self.fields(*_NUMBERS, *_OTHER_NUMBERS):
            label = _NUMBERS.get(field.tag) or field_label("bib", field.tag)
            remark = ", ".join(trim(text).strip("()") for text in field.values("bq2"))
            yield label, Value(joined(field, "a"), aside=remark if field.tag != "022" else "")
        for field in self.fields("090", "092", "099"):
            yield _("Call number"), Value(joined(field, letters(field)))
        for field in self.fields("850", "852"):
            place = " · ".join(filter(None, [*each(field, "3abc"), joined(field, "khijlmt")]))
            yield _("Location"), Value(place, aside=joined(field, "z"))
        for field in self.fields("866", "867", "868"):
            yield _("Holdings"), Value(joined(field, "a"), aside=joined(field, "z"))


def _area(field: Field) -> str:
    if field.tag == "264" and field.ind2 in "0234":
        names = {"0": _("Production"), "2": _("Distribution"), "3": _("Manufacture"), "4": _("Copyright")}
        return str(names[field.ind2])
    short = {
        "250": _("Edition"),
        "255": _("Scale"),
        "260": _("Published"),
        "264": _("Published"),
        "310": _("Frequency"),
        "362": _("Numbering"),
    }
    return short.get(field.tag) or field_label("bib", field.tag) or field_label("bib", "300")


def _constant(field: Field, indicator: str) -> str:
    element = field_element("bib", field.tag)
    return translate(element.display_constants.get(indicator.replace(" ", "#"))) if element else ""


def _second_indicator(field: Field) -> str:
    element = field_element("bib", field.tag)
    return translate(element.values.get("ind2", {}).get(field.ind2)) if element else ""
