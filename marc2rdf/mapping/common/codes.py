"""Code lists. Only a code that a list has becomes an IRI at id.loc.gov."""

from collections.abc import Iterator
from functools import cache, lru_cache

from marc2rdf.i18n import Text
from marc2rdf.marc.filing import fold
from marc2rdf.marc.punctuation import each, trim
from marc2rdf.marc.record import Field
from marc2rdf.rdf import ntriples
from marc2rdf.rdf.values import Code, Part, Value, labelled, part
from marc2rdf.vocab import table

_OWN_TABLES = {
    "languages": "languages",
    "countries": "countries",
    "geographicAreas": "geographic-areas",
    "relators": "relators",
}
_AUTHORITIES = ("genreForms", "performanceMediums")
# These vocabularies are named by their own address, not by their code.
_VOCABULARIES = {
    "lcsh": "subjects",
    "cyac": "childrensSubjects",
    "lcshac": "childrensSubjects",
    "lcmpt": "performanceMediums",
}


@lru_cache(maxsize=1 << 13)
def code(scheme: str, value: str | None) -> Code | None:
    """Return the code with this value in a list, or None if the list lacks it."""
    value = (value or "").strip(" .").lower()
    if (row := _lists().get(scheme, {}).get(value)) is None:
        return None
    iri = f"http://id.loc.gov/{'authorities' if scheme in _AUTHORITIES else 'vocabulary'}/{scheme}/{value}"
    labels = ntriples.text_triples(iri, ntriples.LABEL, Text(row["en"], row["es"])) if "en" in row else b""
    return Code(f"{scheme}/{value}", iri, labels)


def code_or_text(scheme: str, value: str, types: str) -> Code | Part:
    """Return the code with this value in a list, or else a part of class `types` that holds the value."""
    return code(scheme, value) or part(types, code=value.strip())


def named(scheme: str, term: str) -> Code | None:
    """Return the code that has this label, in either language."""
    return code(scheme, _terms(scheme).get(fold(trim(term)).rstrip(".")))


def source(field: Field, scheme: str = "") -> Value:
    """Return the vocabulary that $2 names."""
    name = field.first("2")
    return vocabulary(trim(name), scheme) if name else None


@lru_cache(maxsize=1024)
def vocabulary(name: str, scheme: str) -> Code | Part | None:
    """Return the vocabulary with this code: its IRI if `scheme` lists it, else a Source with the code."""
    if scheme and (own := _VOCABULARIES.get(name.lower())):
        return Code(own, f"http://id.loc.gov/authorities/{own}", b"")
    return code_or_text(scheme, name, "Source") if name else None


@lru_cache(maxsize=1024)
def agency(name: str) -> Code | Part | None:
    """Return the organization with this MARC code."""
    return code_or_text("organizations", name, "Agent") if name.strip() else None


def scope(field: Field) -> dict[str, Value]:
    """Return the materials ($3) and the institution ($5) that a field is about."""
    if not field.has("35"):
        return {}
    return {
        "bflc_appliesTo": labelled("bflc_AppliesTo", each(field, "3")),
        "bflc_applicableInstitution": [agency(name) for name in each(field, "5")],
    }


def languages(value: str) -> list[Code]:
    """Return the languages in a value. Old records run codes together: `engger`."""
    value = value.strip(" .")
    pieces = (value[index : index + 3] for index in range(0, len(value), 3) if len(value) % 3 == 0)
    return [found for piece in pieces if (found := code("languages", piece))]


def first_indicator(field: Field) -> Text | None:
    """Return the meaning of the first indicator, unless that is "no information" or "no display"."""
    return _indicator_meanings().get((field.tag, field.ind1))


@cache
def all_labels() -> dict[str, bytes]:
    """Return the N-Triples that label each code, by its IRI."""
    codes = (code(scheme, value) for scheme, values in _lists().items() for value in values)
    return {each.iri: each.labels for each in codes if each and each.labels}


def rows(scheme: str) -> Iterator[dict[str, str]]:
    yield from _lists()[scheme].values()


@cache
def _lists() -> dict[str, dict[str, dict[str, str]]]:
    lists = {scheme: {row["code"]: row for row in table(name)} for scheme, name in _OWN_TABLES.items()}
    for row in table("code-labels"):
        scheme, _, value = row["code"].partition("/")
        lists.setdefault(scheme, {})[value] = row
    for row in table("source-codes"):
        lists.setdefault(row["list"], {})[row["code"]] = row
    # A genre may come from any subject thesaurus.
    lists["genreFormSchemes"] |= lists["subjectSchemes"]
    return lists


@cache
def _terms(scheme: str) -> dict[str, str]:
    """Return the code for each folded label in a list."""
    terms: dict[str, str] = {}
    for column in ("other_forms", "en", "es"):
        for value, row in _lists()[scheme].items():
            terms |= {fold(form).rstrip("."): value for form in row.get(column, "").split(";") if form}
    return terms


@cache
def _indicator_meanings() -> dict[tuple[str, str], Text]:
    return {
        (row["tag"], row["code"].replace("#", " ")): Text(row["en"], row["es"])
        for row in table("values")
        if (row["schema"], row["element"]) == ("bib", "ind1")
        and row["code"]
        and not row["en"].startswith(("No display", "No information", "Undefined"))
    }
