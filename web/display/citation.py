"""A work for other people's use: a citation in text, one in RIS, and schema.org data."""

import re

from flask_babel import gettext as _

from marc2rdf.catalog import Heading
from marc2rdf.marc.punctuation import each, joined, trim
from marc2rdf.marc.record import Field
from marc2rdf.rdf.iris import Iris
from marc2rdf.web.display.work import Work
from marc2rdf.web.labels import language_name

_AUTHORS = {"aut", "cre", "cmp", "ctg", "art", "dis"}
_NAMES_CITED = 3
_DATES = re.compile(r"[,\s]+\(?(?:[a-z]{1,6}\.? )?-?[0-9]{3,4}.*\Z")
_YEAR = re.compile("[0-9]{3}[0-9?-]")
_NUMBER = re.compile(r"[0-9][0-9-]{6,}[0-9Xx]")
# Each sort of work in schema.org and in RIS.
_TYPES = {
    "article": ("Article", "JOUR"),
    "chapter": ("Chapter", "CHAP"),
    "thesis": ("Thesis", "THES"),
    "books": ("Book", "BOOK"),
    "continuing": ("Periodical", "JFULL"),
    "maps": ("Map", "MAP"),
    "c": ("SheetMusic", "MUSIC"),
    "j": ("MusicAlbum", "SOUND"),
    "i": ("AudioObject", "SOUND"),
    "g": ("Movie", "VIDEO"),
}


def citation(work: Work) -> tuple[str, str, str]:
    """In the order of ISO 690: what comes before the title, the title, and what follows it."""
    names = [_name(heading) for heading in _authors(work)]
    cited = "; ".join(names[:_NAMES_CITED]) + (" et al." if len(names) > _NAMES_CITED else "")
    wholes = (", ".join(each(field, "atdg")) for field in work.fields("773") if field.values("at"))
    hosts = [_("In: %(host)s", host=whole) for whole in wholes]
    isbns = [f"ISBN {number}" for number in _numbers(work, "020")[:1]]
    source = hosts[0] if hosts else work.card.publication
    year = "" if _YEAR.search(source) else str(work.card.year or "")
    rest = [*_texts(work, "250", "a")[:1], ", ".join(filter(None, (source, year))), *isbns]
    return _closed(cited), _closed(work.card.title), " ".join(map(_closed, filter(None, rest)))


def ris(work: Work, iris: Iris) -> str:
    card, authors = work.card, _authors(work)
    lines = {
        "TY": [_types(work)[1]],
        "AU": [_name(heading) for heading in authors],
        "A4": [_name(heading) for heading, _roles in work.contributors if heading not in authors],
        "TI": [card.title],
        "T2": _texts(work, "773", "t")[:1],
        "ET": _texts(work, "250", "a")[:1],
        "CY": each(_publication(work), "a")[:1],
        "PB": each(_publication(work), "b")[:1],
        "PY": [str(card.year or "")],
        "SN": _numbers(work, "020") + _numbers(work, "022"),
        "LA": list(card.languages),
        "KW": [heading.label for heading in work.headings("subject")],
        "AB": _texts(work, "520", "a")[:1],
        "UR": [iris.work(card.id)],
    }
    said = (
        f"{tag}  - {' '.join(text.split())}\r\n" for tag, texts in lines.items() for text in texts if text
    )
    return "".join(said) + "ER  - \r\n"


def schema_org(work: Work, iris: Iris) -> dict[str, object]:
    card, authors = work.card, _authors(work)

    def thing(heading: Heading) -> dict[str, str]:
        kind = "Person" if heading.type.endswith("Person") else "Organization"
        kind = {"agent": kind, "hub": "CreativeWork"}.get(heading.kind, "Thing")
        return {"@type": kind, "@id": iris.base + heading.path, "name": heading.label}

    others = [(heading, "trl" in roles) for heading, roles in work.contributors if heading not in authors]
    is_book = _types(work)[0] == "Book"
    data: dict[str, object] = {
        "@context": "https://schema.org",
        "@type": _types(work)[0],
        "@id": iris.work(card.id),
        "url": f"{iris.work(card.id)}.html",
        "name": card.title,
        "author": list(map(thing, authors)),
        "translator": [thing(heading) for heading, translates in others if translates],
        "contributor": [thing(heading) for heading, translates in others if not translates],
        "publisher": [{"@type": "Organization", "name": name} for name in each(_publication(work), "b")],
        "datePublished": card.year and f"{card.year:04}",
        "bookEdition": is_book and next(iter(_texts(work, "250", "a")), ""),
        "inLanguage": [{"@type": "Language", "name": language_name(code)} for code in card.languages],
        "description": " ".join(_texts(work, "520", "a")),
        "about": list(map(thing, work.headings("subject"))),
        "genre": [heading.label for heading in work.headings("genre")],
        "exampleOfWork": list(map(thing, work.headings("expression"))),
        "isPartOf": list(map(thing, work.headings("series"))),
        "isbn": _numbers(work, "020"),
        "issn": _numbers(work, "022"),
    }
    return {name: value for name, value in data.items() if value}


def _types(work: Work) -> tuple[str, str]:
    leader = work.record.leader
    sort = {"aa": "chapter", "ab": "article"}.get(leader[6:8]) or ("thesis" if work.fields("502") else "")
    return (
        _TYPES.get(sort) or _TYPES.get(leader[6]) or _TYPES.get(work.card.material, ("CreativeWork", "GEN"))
    )


def _authors(work: Work) -> list[Heading]:
    """The main entry, which older records give no role, and whoever else is named as a creator."""
    has_main_entry = bool(work.fields("100", "110", "111"))
    return [
        heading
        for index, (heading, roles) in enumerate(work.contributors)
        if (has_main_entry and not index) or _AUTHORS.intersection(roles)
    ]


def _name(heading: Heading) -> str:
    return _DATES.sub("", heading.label) if heading.type.endswith("Person") else heading.label


def _publication(work: Work) -> Field:
    return next((each for each in work.fields("260", "264") if each.ind2 in " 1"), Field("260"))


def _texts(work: Work, tag: str, codes: str) -> list[str]:
    return [text for field in work.fields(tag) if (text := joined(field, codes))]


def _numbers(work: Work, tag: str) -> list[str]:
    return [found[0] for text in _texts(work, tag, "a") if (found := _NUMBER.search(text))]


def _closed(text: str) -> str:
    text = trim(text)
    return text if text[-1:] in ".?!" else f"{text}."
