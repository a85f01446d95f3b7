"""What lists, facets and search need of a bibliographic record."""

from typing import NamedTuple

from marc2rdf.mapping.common.codes import languages
from marc2rdf.mapping.engine.rule import RuleSet
from marc2rdf.mapping.rules.provision import main_statement, year
from marc2rdf.marc.punctuation import joined, non_filing, whole_title
from marc2rdf.marc.record import Field, Record


class Publication(NamedTuple):
    title: str
    filing_title: str
    responsibility: str
    imprint: str
    year: int | None
    languages: tuple[str, ...]


def make_publication(record: Record, rules: RuleSet) -> Publication:
    field = next(iter(record.get("245")), Field("245"))
    title = whole_title(field)
    creators = record.get("100", "110", "111")
    responsibility = joined(field, "c") or (joined(creators[0], "abq") if creators else "")
    statement = main_statement(record)
    coded = [record.coded[35:38], *(value for each in record.get("041") for value in each.values("ad"))]
    codes = (found.path[-3:] for value in coded for found in languages(value))
    return Publication(
        title,
        title[non_filing(field.first("a") or "", field.ind2) :],
        responsibility,
        joined(statement, "abc") if statement else "",
        year(record, statement),
        tuple(dict.fromkeys(codes)),
    )
