"""The one place where a field is paired with its twins: the 880s that give it in another script."""

from collections.abc import Sequence
from itertools import repeat

from marc2rdf.marc.record import Field, Record


def with_twins(record: Record) -> list[tuple[Field, Sequence[Field]]]:
    """Return each field with its 880s, under its own tag. A lone 880 stands as the field that it names."""
    twins: dict[tuple[str, str], list[Field]] = {}
    for field in record.get("880"):
        if (link := field.link()) and link[0] >= "010" and link[0].isdigit():
            twins.setdefault(link, []).append(Field(link[0], field.ind1, field.ind2, field.subfields))
    if not twins:
        return list(zip(record.fields, repeat(())))
    fields: list[tuple[Field, Sequence[Field]]] = []
    for field in record.fields:
        link = field.link()
        fields.append((field, twins.pop((field.tag, link[1]), []) if link and link[1] != "0" else []))
    return fields + [(field, []) for unpaired in twins.values() for field in unpaired]
