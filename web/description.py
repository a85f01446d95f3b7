"""A work as a reader sees it, drawn from its BIBFRAME triples, with its notes as they were catalogued."""

from typing import NamedTuple

from flask_babel import gettext as _

from marc2rdf.catalog import Heading, PublicRecord
from marc2rdf.iris import Iris
from marc2rdf.record import Field, Record
from marc2rdf.vocab import find
from marc2rdf.web.labels import field_label, language_name, say
from marc2rdf.web.triples import Triples

_NOT_CONTRIBUTIONS = ("subject", "genre", "series", "expression", "related")
_SCHEMA_TYPES = {"books": "Book", "maps": "Map", "continuing": "Periodical"}


class Value(NamedTuple):
    text: str
    address: str = ""


class Work:
    def __init__(self, public: PublicRecord, triples: Triples, iris: Iris) -> None:
        self._public, self._triples, self._iris = public, triples, iris
        self.iri, self._instance = iris.work(public.card.id), iris.instance(public.card.id)
        self.contributors = [
            (heading, own_roles)
            for heading, roles in public.headings
            if heading.kind == "agent"
            and (own_roles := [role for role in roles if role not in _NOT_CONTRIBUTIONS])
        ]

    def headings(self, role: str) -> list[Heading]:
        return [heading for heading, roles in self._public.headings if role in roles]

    def facts(self) -> list[tuple[str, list[Value]]]:
        card, triples, instance = self._public.card, self._triples, self._instance
        physical = " ; ".join(
            triples.labels(instance, "bf:extent") + triples.texts(instance, "bf:dimensions")
        )
        texts = {
            _("Other titles"): self._other_titles(),
            _("Edition"): triples.texts(instance, "bf:editionStatement"),
            _("Published"): [card.publication],
            _("Physical description"): [physical],
            _("Frequency"): triples.labels(instance, "bf:frequency"),
            _("Language"): [language_name(code) for code in card.languages],
            _("Series statement"): triples.labels(instance, "bf:seriesStatement"),
            _("Identifiers"): [f"{kind.upper()} {value}".strip() for kind, value in self._identifiers()],
            _("Classification"): [
                " ".join(triples.texts(node, "bf:classificationPortion", "bf:itemPortion"))
                for node in triples.nodes(self.iri, "bf:classification")
            ],
        }
        rows = [(name, [Value(text) for text in values if text]) for name, values in texts.items()]
        rows.append((_("Online"), _online(self._public.record)))
        return [(name, values) for name, values in rows if values]

    def notes(self) -> dict[str, list[str]]:
        """Notes and linking entries under their display constants, in the record's order."""
        notes: dict[str, list[str]] = {}
        for field in self._public.record.fields:
            is_link = "760" <= field.tag <= "787"
            if field.tag.startswith("5") or (is_link and field.ind1 != "1"):
                hidden = "wxz" if is_link else ""
                text = " ".join(v for code, v in field.subfields if code.isalpha() and code not in hidden)
                if text:
                    notes.setdefault(_display_constant(field), []).append(text)
        return notes

    def citation(self) -> str:
        card = self._public.card
        names = "; ".join(heading.label for heading, _roles in self.contributors[:3])
        edition = self._triples.texts(self._instance, "bf:editionStatement")[:1]
        parts = [names, card.title, *edition, card.publication]
        return " ".join(part if part[-1] in ".?!" else f"{part}." for part in parts if part)

    def schema_org(self) -> dict[str, object]:
        card = self._public.card
        agents: dict[str, list[object]] = {"author": [], "contributor": []}
        for heading, roles in self.contributors:
            kind = "Person" if heading.type.endswith("Person") else "Organization"
            agent = {"@type": kind, "@id": self._iris.base + heading.path, "name": heading.label}
            agents["author" if {"aut", "cre"} & set(roles) else "contributor"].append(agent)
        data = {
            "@context": "https://schema.org",
            "@type": _SCHEMA_TYPES.get(card.material or "", "CreativeWork"),
            "@id": self.iri,
            "name": card.title,
            **agents,
            "datePublished": card.year and str(card.year),
            "inLanguage": [{"@type": "Language", "name": language_name(code)} for code in card.languages],
            "about": [{"@id": self._iris.base + h.path, "name": h.label} for h in self.headings("subject")],
            **{kind.lower(): value for kind, value in self._identifiers() if kind in ("Isbn", "Issn")},
        }
        return {name: value for name, value in data.items() if value}

    def _other_titles(self) -> list[str]:
        triples, main = self._triples, self._public.card.title
        nodes = triples.nodes(self._instance, "bf:title") + triples.nodes(self.iri, "bf:title")
        titles = (title for node in nodes for title in triples.texts(node, "bf:mainTitle"))
        return [title for title in dict.fromkeys(titles) if title not in main]

    def _identifiers(self) -> list[tuple[str, str]]:
        """Those in force: a cancelled or invalid number has a status."""
        triples = self._triples
        return [
            (kind if (kind := triples.type_name(node)) not in ("Local", "Identifier") else "", value)
            for node in triples.nodes(self._instance, "bf:identifiedBy")
            if not triples.nodes(node, "bf:status")
            for value in triples.texts(node, "rdf:value")
        ]


def _online(record: Record) -> list[Value]:
    return [
        Value(
            " ".join(field.values("3y") or field.values("z")) or address, address.strip().replace(" ", "%20")
        )
        for field in record.get("856")
        for address in field.values("u")
    ]


def _display_constant(field: Field) -> str:
    element = find(field.tag)
    # A linking entry's constant goes by its second indicator, a note's by its first.
    code = (field.ind2 if field.tag[0] == "7" else field.ind1).replace(" ", "#")
    constant = element.display_constants.get(code) if element else None
    return say(constant) or field_label("bib", field.tag) or _("Notes")
