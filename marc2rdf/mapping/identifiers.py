"""Rules for identifiers, classification and addresses."""

import re
from collections.abc import Iterator

from marc2rdf.mapping.codes import code
from marc2rdf.mapping.links import address, qualified
from marc2rdf.mapping.punctuation import each, joined, trim
from marc2rdf.mapping.rules import INSTANCE, WORK, Statement, Value, part, rule
from marc2rdf.record import Field, Record

_TYPES = {
    "010": "Lccn",
    "015": "Nbn",
    "016": "Local",
    "017": "CopyrightNumber",
    "020": "Isbn",
    "022": "Issn",
    "025": "LcOverseasAcq",
    "027": "Strn",
    "030": "Coden",
    "032": "PostalRegistration",
    "035": "Local",
    "074": "Identifier",
    "088": "ReportNumber",
}
_BY_FIRST_INDICATOR = {
    "024": {"0": "Isrc", "1": "Upc", "2": "Ismn", "3": "Ean", "4": "Sici"},
    "028": {
        "0": "AudioIssueNumber",
        "1": "MatrixNumber",
        "2": "MusicPlate",
        "3": "MusicPublisherNumber",
        "4": "VideoRecordingNumber",
        "5": "PublisherNumber",
        "6": "MusicDistributorNumber",
    },
}
_SCHEMES = {"050": "Lcc", "055": "Lcc", "060": "Nlm", "070": "Nal", "080": "Udc", "082": "Ddc", "083": "Ddc"}
_NUMBER_AND_QUALIFIER = re.compile(r"([\d-]{9,}[\dXx])\s*(.*)")


@rule(" ".join([*_TYPES, *_BY_FIRST_INDICATOR]))
def identifier(field: Field, _: Record) -> Iterator[Statement]:
    for subfield, value in field.only("ayz" if field.tag == "022" else "az"):
        kind = _TYPES.get(field.tag) or _BY_FIRST_INDICATOR[field.tag].get(field.ind1, "Identifier")
        number, qualifiers = trim(value), field.values("q")
        agency = joined(field, "b") if field.tag in ("017", "028") else ""
        if field.tag == "020" and (match := _NUMBER_AND_QUALIFIER.fullmatch(number)):
            number, qualifiers = match[1], [match[2], *qualifiers]
        elif field.tag == "035":
            agency, number = qualified(number)
            kind, agency = ("OclcNumber", "") if agency == "OCoLC" else (kind, agency)
        source = joined(field, "2")
        if number:
            said = part(
                kind,
                value=number,
                qualifier=[trim(each).strip("()") for each in qualifiers],
                status=code("mstatus", {"z": "cancinv", "y": "incorrect"}.get(subfield)),
                assigner=agency and part("Agent", label=agency),
                source=source and part("Source", code=source),
            )
            yield WORK if field.tag == "022" else INSTANCE, "identifiedBy", said


@rule(" ".join(_SCHEMES) + " 084 086 090 092 099")
def classification(field: Field, _: Record) -> Iterator[Statement]:
    source = joined(field, "2")
    more: dict[str, Value] = {"source": source and part("Source", code=source)}
    if field.tag in ("082", "083"):
        more["edition"] = {"0": "full", "1": "abridged"}.get(field.ind1)
    elif field.tag == "050" and field.ind2 == "0":
        more["assigner"] = code("organizations", "dlc")
    for index, number in enumerate(each(field, "a")):
        item = None if index else joined(field, "b")
        kind = f"Classification{_SCHEMES.get(field.tag, '')}"
        said = part(kind, classificationPortion=number, itemPortion=item, **more)
        yield INSTANCE if field.tag == "086" else WORK, "classification", said


@rule("856")
def electronic_location(field: Field, _: Record) -> Iterator[Statement]:
    for value in field.values("u"):
        link = address(value)
        if not link:
            yield INSTANCE, "note", part("Note", label=value)
        elif field.ind2 == "2":
            about = part("SupplementaryContent", label=joined(field, "3yz"), electronicLocator=link)
            yield INSTANCE, "supplementaryContent", about
        else:
            yield INSTANCE, "electronicLocator", link
