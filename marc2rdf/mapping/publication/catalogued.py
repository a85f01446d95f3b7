"""All that the Publication reads from the record itself, because the statements cannot give it back.

Where a rule takes a field apart, a reader still wants it in one line, with its order and its punctuation.
The rule decides whether it is shown: a dropped rule shows nothing, and a library's own shows its statements.
"""

from string import ascii_lowercase

from marc2rdf.mapping import rule_set
from marc2rdf.mapping.engine.rule import RuleSet
from marc2rdf.mapping.publication.statements import FieldStatements
from marc2rdf.marc.punctuation import joined, sentence
from marc2rdf.marc.record import Field, Record
from marc2rdf.marc.twins import with_twins

_ALL_TEXT = f"3{ascii_lowercase}"
# The subfields that are shown in one line.
_ONE_LINE = {
    # A main entry without its dates.
    **dict.fromkeys(("100", "110", "111"), "abq"),
    # A library's call number, which may be in several subfields.
    **dict.fromkeys(("090", "092", "099"), _ALL_TEXT),
    # Scale, the imprint of an old recording, physical description, numbering and medium of performance.
    **dict.fromkeys(("255", "262", "300", "362", "382"), _ALL_TEXT),
    # Notes on the audience, a reproduction, the original and funding.
    **dict.fromkeys(("521", "533", "534", "536"), _ALL_TEXT),
    # A series statement.
    **dict.fromkeys(("440", "490"), "3anpxv"),
    # What follows the title in a linking entry.
    **dict.fromkeys(map(str, range(760, 789)), "bcdghkmn"),
}


def one_line(source: FieldStatements) -> str:
    """Return a field as it was catalogued, or "" where its statements are to be shown instead."""
    field = source.field
    # The sign before a copyright date tells © from ℗.
    codes = _ALL_TEXT if (field.tag, field.ind2) == ("264", "4") else _ONE_LINE.get(field.tag)
    return _text(field, codes) if codes and not source.is_own_rule else ""


def link_text_and_note(source: FieldStatements) -> tuple[str, str]:
    """Return the text for an 856's link, and its public note. The rule makes notes of both."""
    return ("", "") if source.is_own_rule else (joined(source.field, "3y"), joined(source.field, "z"))


def component_level(record: Record) -> str:
    """Return `a` for a part of a book, `b` for a part of a serial, or "". BIBFRAME has no class for them."""
    return record.leader[7] if record.leader[6:8] in ("aa", "ab") else ""


def fields_without_rule(record: Record, rules: RuleSet) -> list[tuple[Field, str]]:
    """Return the fields that no rule was ever written for, such as obsolete notes, each with its text."""
    known, ours = rules.by_tag["bibliographic"], rule_set(()).by_tag["bibliographic"]
    return [
        (each, _text(each, _ALL_TEXT))
        for field, twins in with_twins(record)
        if field.tag not in known and field.tag not in ours
        for each in (field, *twins)
    ]


def _text(field: Field, codes: str) -> str:
    """Return some subfields in one line. Only a note keeps its full stop."""
    return sentence(field, codes) if field.tag.startswith("5") else joined(field, codes)
