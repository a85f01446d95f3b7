"""Refuses a library's own shapes that cannot be read or run, or that could only ever pass."""

from functools import lru_cache

from marc2rdf.conformance.shape_graph import ShapeGraph, text_of
from marc2rdf.errors import ShapesError
from marc2rdf.i18n import Text
from marc2rdf.rdf.iris import Iris
from marc2rdf.settings import OwnFile
from marc2rdf.vocab.elements import MATERIAL_CLASSES

_CLASSES = {f"m:{name}" for name in ("BibliographicRecord", "AuthorityRecord", *MATERIAL_CLASSES.values())}
_UNREADABLE = Text(
    "{path}: these shapes cannot be read ({cause}).", "{path}: no se pueden leer las formas ({cause})."
)
_NO_TARGET = Text(
    "{path}: it has no shape with a target, or one whose target is not in the tag layer under {base}.",
    "{path}: no tiene formas con objetivo, o el de alguna no está en la capa de etiquetas bajo {base}.",
)
_ILL_FORMED = Text(
    "{path}: these shapes are not well-formed SHACL: {fault}",
    "{path}: estas formas no son SHACL bien formado: {fault}",
)
_NOT_CORE = Text(
    "{path}: only SHACL Core is run, and this uses SPARQL.",
    "{path}: solo se ejecuta SHACL Core, y aquí se usa SPARQL.",
)


@lru_cache(maxsize=32)
def check_own_shapes(file: OwnFile, iris: Iris) -> None:
    """Raise a ShapesError unless the file is well-formed SHACL Core, with all targets in the tag layer."""
    from marc2rdf.conformance.well_formed import first_fault  # pySHACL is slow to import.

    try:
        graph = ShapeGraph(file.text, iris)
    except (SyntaxError, ValueError) as error:
        raise ShapesError(_UNREADABLE.format(path=file.name, cause=error)) from None
    statements = [
        (name, text_of(each)) for about in graph.subjects.values() for name in about for each in about[name]
    ]
    if any(name in ("sh:select", "sh:ask", "sh:construct") for name, _ in statements):
        raise ShapesError(_NOT_CORE.format(path=file.name))
    if fault := first_fault(file.text, iris.base):
        raise ShapesError(_ILL_FORMED.format(path=file.name, fault=fault))
    reachable = [
        target in _CLASSES
        if name == "sh:targetClass"
        else target.startswith(("m:", "bib:", "auth:", iris.base))
        for name, target in statements
        if name.startswith("sh:target")
    ]
    if not reachable or not all(reachable):
        raise ShapesError(_NO_TARGET.format(path=file.name, base=iris.base))
