"""The sort of thing that a publication is."""

from typing import Literal

from marc2rdf.mapping.publication.statements import FieldStatements
from marc2rdf.rdf.values import WORK, ClassName

ResourceType = Literal[
    "book",
    "chapter",
    "article",
    "thesis",
    "serial",
    "integrating resource",
    "map",
    "score",
    "music recording",
    "sound recording",
    "video",
    "other",
]

_COMPONENTS: dict[str, ResourceType] = {"a": "chapter", "b": "article"}
# The first row whose classes the Work has decides.
_BY_CLASSES: list[tuple[set[str], ResourceType]] = [
    ({"Cartography"}, "map"),
    ({"NotatedMusic"}, "score"),
    ({"MusicAudio"}, "music recording"),
    ({"NonMusicAudio"}, "sound recording"),
    ({"MovingImage"}, "video"),
    ({"Text", "Serial"}, "serial"),
    ({"Text", "Integrating"}, "integrating resource"),
    ({"Text"}, "book"),
]


def resource_type(sources: list[FieldStatements], component_level: str) -> ResourceType:
    if component_level:
        return _COMPONENTS[component_level]
    if any(source.values("dissertation") for source in sources):
        return "thesis"
    types = (each for source in sources for each in source.values("type", (WORK,)))
    classes = {each.name for each in types if isinstance(each, ClassName)}
    return next((name for needed, name in _BY_CLASSES if needed <= classes), "other")
