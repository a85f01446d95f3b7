"""The fields, subfields and positions of the bibliographic format, read from the tables."""

from collections import defaultdict
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from marc2rdf.language import Text

MATERIAL_CLASSES = {
    "books": "Book",
    "computer": "ComputerFile",
    "maps": "Map",
    "music": "Music",
    "continuing": "ContinuingResource",
    "visual": "VisualMaterial",
    "mixed": "MixedMaterial",
}
_REASONS = {
    "wording": Text("A slip in the printed label.", "Errata en el rótulo impreso."),
    "shifted": Text(
        "The printed codes sit in the wrong rows.", "Los códigos impresos están corridos de fila."
    ),
    "blank": Text("The printed cell is empty.", "La celda impresa está vacía."),
    "stricter": Text(
        "The minimal level cannot ask more than the full.",
        "El nivel mínimo no puede exigir más que el completo.",
    ),
    "undefined-code": Text("The dot belongs to the minimal level.", "El punto es propio del nivel mínimo."),
    "omitted": Text("The printed table leaves this row out.", "La tabla impresa omite esta fila."),
    "redefined": Text("MARC 21 defines position 23.", "MARC 21 define la posición 23."),
}


class Erratum(NamedTuple):
    column: str
    printed: str
    reason: Text


class Element(NamedTuple):
    """`element` is empty for a field, `$a` for a subfield and `35-37` for a position.

    `material` is the material of an 008 position, or the category code of an 007 one.
    """

    tag: str
    material: str
    element: str
    label: Text
    source: str
    levels: dict[str, str]
    repeatable: str
    indicators: tuple[str, str]
    errata: list[Erratum]

    @property
    def is_position(self) -> bool:
        return self.element[:1].isdigit()

    @property
    def span(self) -> slice:
        return slice(int(self.element[:2]), int(self.element[-2:]) + 1)

    @property
    def name(self) -> str:
        """As cataloguers and rules name it: 245, 245$a, LDR/06, 008/books/33."""
        if self.element.startswith("$"):
            return self.tag + self.element
        return "/".join(filter(None, (self.tag, self.material, self.element)))

    @property
    def term(self) -> str:
        """Its local name under bib:."""
        start = {"LDR": "leader", "DIR": "directory"}.get(self.tag, f"f{self.tag}")
        if self.element.startswith("$"):
            return start + self.element[1:]
        return "-".join(filter(None, (start, self.material, self.element)))


def table(name: str) -> list[dict[str, str]]:
    header, *lines = files("marc2rdf.vocab").joinpath(f"tables/{name}.tsv").read_text("utf-8").splitlines()
    return [dict(zip(header.split("\t"), line.split("\t"), strict=True)) for line in lines]


@cache
def elements() -> list[Element]:
    errata = defaultdict(list)
    for row in table("errata"):
        erratum = Erratum(row["column"], row["printed"], _REASONS[row["reason"]])
        errata[row["tag"], row["material"], row["element"]].append(erratum)
    return [
        Element(
            *(key := (row["tag"], row["material"], row["element"])),
            label=Text(row["en"], row["es"]),
            source=row["source"],
            levels={"full": row["full"], "minimal": row["minimal"]},
            repeatable=row["repeatable"],
            indicators=(row["ind1"], row["ind2"]),
            errata=errata[key],
        )
        for row in table("bibliographic")
    ]


def find(name: str) -> Element | None:
    return _by_name().get(name)


@cache
def _by_name() -> dict[str, Element]:
    return {element.name: element for element in elements()}
