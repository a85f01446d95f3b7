"""A work for other people's use: a citation in text, one in RIS, and schema.org data."""

import re
from typing import NamedTuple

from flask_babel import gettext as _

from marc2rdf.catalog import Heading
from marc2rdf.linking.kinds import KINDS
from marc2rdf.mapping.publication import ResourceType
from marc2rdf.marc.punctuation import trim
from marc2rdf.rdf.iris import Iris
from marc2rdf.web.display.work import Work
from marc2rdf.web.labels import language_name


class _TypeNames(NamedTuple):
    schema_org: str
    ris: str


_TYPES: dict[ResourceType, _TypeNames] = {
    "book": _TypeNames("Book", "BOOK"),
    "chapter": _TypeNames("Chapter", "CHAP"),
    "article": _TypeNames("Article", "JOUR"),
    "thesis": _TypeNames("Thesis", "THES"),
    "serial": _TypeNames("Periodical", "JFULL"),
    "integrating resource": _TypeNames("Periodical", "JFULL"),
    "map": _TypeNames("Map", "MAP"),
    "score": _TypeNames("SheetMusic", "MUSIC"),
    "music recording": _TypeNames("MusicAlbum", "SOUND"),
    "sound recording": _TypeNames("AudioObject", "SOUND"),
    "video": _TypeNames("Movie", "VIDEO"),
    "other": _TypeNames("CreativeWork", "GEN"),
}
_AUTHOR_ROLES = {"aut", "cre", "cmp", "ctg", "art", "dis"}
_NAMES_CITED = 3
_DATES = re.compile(r"[,\s]+\(?(?:[a-z]{1,6}\.? )?-?[0-9]{3,4}.*\Z")
_YEAR = re.compile("[0-9]{3}[0-9?-]")


def citation(work: Work) -> tuple[str, str, str]:
    """Return a citation in the order of ISO 690: what comes before the title, the title, and the rest."""
    publication = work.publication
    names = [_name(heading) for heading in _authors(work)]
    cited = "; ".join(names[:_NAMES_CITED]) + (" et al." if len(names) > _NAMES_CITED else "")
    source = publication.imprint
    if host := publication.host:
        pieces = (host.author, *host.titles[-1:], host.imprint, host.location)
        source = _("In: %(host)s", host=", ".join(filter(None, pieces)))
    year = "" if _YEAR.search(source) else str(publication.year or "")
    isbns = [f"ISBN {number}" for number in publication.isbns[:1]]
    rest = [publication.edition, ", ".join(filter(None, (source, year))), *isbns]
    return _closed(cited), _closed(publication.title), " ".join(map(_closed, filter(None, rest)))


def ris(work: Work, iris: Iris) -> str:
    """Return the work as a RIS file, for a reference manager."""
    publication, authors = work.publication, _authors(work)
    texts_by_tag = {
        "TY": [_TYPES[publication.resource_type].ris],
        "AU": [_name(heading) for heading in authors],
        "A4": [_name(heading) for heading in work.contributors if heading not in authors],
        "TI": [publication.title],
        "T2": list(publication.host.titles[-1:]) if publication.host else [],
        "ET": [publication.edition],
        "CY": publication.cities[:1],
        "PB": publication.publishers[:1],
        "PY": [str(publication.year or "")],
        "SN": publication.isbns + publication.issns,
        "LA": list(publication.languages),
        "KW": [heading.label for heading in work.headings(publication.subjects)],
        "AB": publication.summaries[:1],
        "UR": [iris.work(work.card.id)],
    }
    lines = (
        f"{tag}  - {' '.join(text.split())}\r\n"
        for tag, texts in texts_by_tag.items()
        for text in texts
        if text
    )
    return "".join(lines) + "ER  - \r\n"


def schema_org(work: Work, iris: Iris) -> dict[str, object]:
    """Return the work as schema.org data in JSON-LD."""
    publication, authors, iri = work.publication, _authors(work), iris.work(work.card.id)

    def things(headings: list[Heading]) -> list[dict[str, str]]:
        return [
            {"@type": _schema_org_type(each), "@id": iris.base + each.path, "name": each.label}
            for each in headings
        ]

    others = [heading for heading in work.contributors if heading not in authors]
    translators = [heading for heading in others if "trl" in work.contributors[heading]]
    data: dict[str, object] = {
        "@context": "https://schema.org",
        "@type": _TYPES[publication.resource_type].schema_org,
        "@id": iri,
        "url": f"{iri}.html",
        "name": publication.title,
        "author": things(authors),
        "translator": things(translators),
        "contributor": things([heading for heading in others if heading not in translators]),
        "publisher": [{"@type": "Organization", "name": name} for name in publication.publishers],
        "datePublished": publication.year and f"{publication.year:04}",
        "bookEdition": publication.resource_type == "book" and publication.edition,
        "inLanguage": [{"@type": "Language", "name": language_name(code)} for code in publication.languages],
        "description": " ".join(publication.summaries),
        "about": things(work.headings(publication.subjects)),
        "genre": [heading.label for heading in work.headings(publication.genres)],
        "exampleOfWork": things(work.headings(publication.uniform_titles)),
        "isPartOf": things(work.headings(publication.series)),
        "isbn": publication.isbns,
        "issn": publication.issns,
    }
    return {name: value for name, value in data.items() if value}


def _authors(work: Work) -> list[Heading]:
    """Return the main entry, which older records give no role, and whoever else is named as a creator."""
    main_entry = work.headings(each for each in work.publication.contributors if each.is_main_entry)[:1]
    creators = [heading for heading, roles in work.contributors.items() if _AUTHOR_ROLES.intersection(roles)]
    return list(dict.fromkeys(main_entry + creators))


def _is_person(heading: Heading) -> bool:
    return heading.type.endswith("Person")


def _schema_org_type(heading: Heading) -> str:
    return "Person" if _is_person(heading) else KINDS[heading.kind].schema_org_type


def _name(heading: Heading) -> str:
    """Return a name as it is cited: a person's has no dates."""
    return _DATES.sub("", heading.label) if _is_person(heading) else heading.label


def _closed(text: str) -> str:
    """Return a text with a full stop, unless it is empty or ends a sentence already."""
    text = trim(text)
    return text if text[-1:] in ".?!" else f"{text}."
