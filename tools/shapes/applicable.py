"""The warnings for what is mandatory if applicable, where the record itself shows that it applies."""

from collections.abc import Iterator

from marc2rdf.i18n import Text
from tools.shapes.rule import RECORDS, ShapeRule, any_of, fields, one_of

_UNPAIRED = Text(
    "A $6 points to a field that does not point back. Add the twin, or correct the link.",
    "Un $6 remite a un campo que no le corresponde. Agregue el campo par o corrija el enlace.",
)
_THESAURUS = Text(
    "Second indicator 7 of {tag} promises a source. Name the thesaurus in $2.",
    "El segundo indicador 7 de {tag} anuncia una fuente. Indique el tesauro en $2.",
)
_NEEDED = Text("{reason} needs {fields}. Add it.", "{reason} lleva {fields}. Agréguelo.")
_FORM = any_of("bib:f008-books-23", "bib:f008-maps-29", "bib:f008-music-23", "bib:f008-continuing-23")


def _has(path: str, values: str) -> str:
    """Return the constraint that some value of a path is one of these characters."""
    return f"sh:not [ sh:path {path} ; sh:not [ {one_of(values)} ] ]"


_APPLIES = [
    ("773", _has("bib:leader-07", "ab"), Text("An analytic", "Una analítica")),
    ("260 264", f"sh:and ( [ {_has('bib:leader-06', 'a')} ] [ {_has('bib:leader-07', 'm')} ] )",
     Text("A published book", "Un libro publicado")),
    ("830 800 810 811", _has("( bib:f490 m:ind1 )", "1"), Text("A traced series", "Una serie con asiento")),
    ("255", "sh:class m:Map", Text("A map", "Un mapa")),
    ("034", "sh:class m:Map", Text("A map", "Un mapa")),
    ("310", _has("bib:leader-07", "s"), Text("A serial", "Una publicación seriada")),
    ("007", _has(_FORM, "abcoqs"),
     Text("A microform or electronic resource", "Una microforma o un recurso electrónico")),
    ("041", "sh:path ( bib:f240 bib:f240l ) ; sh:minCount 1", Text("A translation", "Una traducción")),
    ("044", "sh:class m:VisualMaterial", Text("A visual material", "Un material visual")),
]  # fmt: skip


def applicable_rules() -> Iterator[ShapeRule]:
    for needed, condition, reason in _APPLIES:
        tags = needed.split()
        # Under sh:property, a path list stays within the depth that pySHACL checks shapes to.
        present = f"[ sh:property [ sh:path {any_of(*(f'bib:f{tag}' for tag in tags))} ; sh:minCount 1 ] ]"
        message = _NEEDED.format(reason=reason, fields=Text(" or ".join(tags), " o ".join(tags)))
        constraint = f"sh:or ( {present}\n        [ sh:not [ {condition} ] ] )"
        yield ShapeRule(f"{tags[0]}/applicable", RECORDS, constraint, message, "Warning")
    for tag in ("600", "610", "611", "630", "647", "648", "650", "651", "655"):
        constraint = f"sh:or ( [ sh:path bib:f{tag}2 ; sh:minCount 1 ] [ sh:not [ {_has('m:ind2', '7')} ] ] )"
        yield ShapeRule(f"{tag}$2/applicable", fields(tag), constraint, _THESAURUS.format(tag=tag), "Warning")
    unpaired = "sh:path m:unpaired ; sh:maxCount 0"
    yield ShapeRule("880/applicable", "sh:targetSubjectsOf m:unpaired", unpaired, _UNPAIRED, "Warning")
