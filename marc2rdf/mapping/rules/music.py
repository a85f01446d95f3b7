"""Rules for music."""

from collections.abc import Iterator

from marc2rdf.mapping.common.codes import code, scope, source
from marc2rdf.mapping.common.text_rule import text
from marc2rdf.mapping.engine.rule import rule
from marc2rdf.mapping.rules.coded import coded_value
from marc2rdf.marc.punctuation import each, joined, trim
from marc2rdf.marc.record import Field
from marc2rdf.rdf.values import INSTANCE, WORK, Part, Statement, Value, labelled, part

_SIZES = ("ensemble", "soloind", "duo", "trio", "quartet", "quintet", "sextet", "septet", "octet", "nonet")
_NOTED_MEDIA = {"d": "doubling", "p": "alternative", "v": ""}

text("254a", INSTANCE, "editionStatement", "$a Partitura de bolsillo. → Partitura de bolsillo")
text("384a", WORK, "keyMode KeyMode", "$a Re menor → Re menor")


@rule("047")
def form_of_composition(field: Field) -> Iterator[Statement]:
    """Musical forms, with the codes of 008/18-19.

    047 ## $a sn
    → work genreForm/label = Sonatas
    """
    for value in each(field, "a"):
        known = coded_value("008/music/18-19", value) if field.ind2 != "7" else []
        yield WORK, "genreForm", known or part("GenreForm", code=value, source=source(field))


@rule("048")
def coded_medium(field: Field) -> Iterator[Statement]:
    """Instruments and voices, by code, with their number.

    048 ## $a tb02
    → work ensemble/mediumComponent/mediumOfPerformance/label = guitarra | guitar
    → work ensemble/ensembleSize = ensemblesize/duo
    """
    components, performers = [], []
    for subfield, value in field.only("ab"):
        digits = value.strip()[2:]
        count = int(digits) if digits.isascii() and digits.isdigit() and len(digits) < 4 else 1
        known = coded_value("048", value.strip()[:2]) if field.ind2 != "7" else []
        component = part(
            "MediumComponent",
            mediumOfPerformance=known
            or part("MediumOfPerformance", code=value.strip(), source=source(field)),
            count=str(count),
            mediumComponentQualifier=code("medcompqual", "solo") if subfield == "b" else None,
        )
        components.append(component)
        # Choruses and orchestras have no number of performers.
        performers.append(0 if value.strip()[:1] in ("c", "o") else count)
    if components:
        yield WORK, "ensemble", _ensemble(components, sum(performers) if all(performers) else 0)


@rule("382")
def medium_of_performance(field: Field) -> Iterator[Statement]:
    """Instruments and voices, by name.

    382 01 $b bandoneón $n 1 $a violín $n 2 $s 3
    → work ensemble/mediumComponent/mediumOfPerformance/label = bandoneón | violín
    → work ensemble/ensembleSize = ensemblesize/trio
    """
    components: list[Part] = []
    notes: list[Part] = []
    for subfield, given in field.only("abdenpv"):
        value = trim(given)
        if subfield in "ab":
            medium = labelled("MediumOfPerformance", value, source=source(field, "subjectSchemes"))
            solo = code("medcompqual", "solo") if subfield == "b" else None
            notes = []
            components.append(
                part("MediumComponent", mediumOfPerformance=medium, mediumComponentQualifier=solo, note=notes)
            )
        elif subfield in _NOTED_MEDIA:
            notes += labelled("Note", value, type=code("mnotetype", _NOTED_MEDIA[subfield]))
        elif components:
            components[-1].properties.setdefault("count", value)
    if components:
        total = joined(field, "s")
        status = code("mstatus", "part") if field.ind1 in "13" else None
        size = int(total) if total.isascii() and total.isdigit() and len(total) < 4 else 0
        yield WORK, "ensemble", _ensemble(components, size, status=status, **scope(field))


@rule("383")
def work_number(field: Field) -> Iterator[Statement]:
    """Serial, opus and thematic index numbers.

    383 ## $b op. 22 $c G. 12
    → work identifiedBy/type = OpusNumber | ThematicCatalogNumber
    """
    serial, opus = each(field, "a"), each(field, "b")
    publisher = part("Source", code=joined(field, "e"))
    for number in opus:
        yield WORK, "identifiedBy", part("OpusNumber", value=", ".join([number, *serial]), source=publisher)
    if not opus:
        yield WORK, "identifiedBy", [part("SerialNumber", value=number) for number in serial]
    index = part("Source", code=joined(field, "d"))
    yield (
        WORK,
        "identifiedBy",
        [part("ThematicCatalogNumber", value=number, source=index) for number in each(field, "c")],
    )


def _ensemble(components: list[Part], performers: int, **more: Value) -> Part:
    """Return an Ensemble. `performers` is 0 if their number is not known."""
    size = code("ensemblesize", _SIZES[performers if performers < len(_SIZES) else 0])
    return part("Ensemble", mediumComponent=components, ensembleSize=size, **more)
