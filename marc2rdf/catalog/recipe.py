"""What a catalogue was built with, and whether the settings still say the same."""

from hashlib import sha256
from pathlib import Path
from typing import Any

from marc2rdf import mapping
from marc2rdf.language import Text
from marc2rdf.settings import Settings

NEEDS_REBUILD = Text(
    "The catalogue was built with other settings or another mapping ({names}). Run `marc2rdf rebuild`.",
    "El catálogo se construyó con otros ajustes u otra conversión ({names}). Ejecute `marc2rdf rebuild`.",
)


def recipe(settings: Settings, folder: Path) -> dict[str, Any]:
    """All that derived data depends on, besides the records. A change in it calls for a rebuild."""
    return {
        "base": settings.base,
        **{name: sorted(getattr(settings, name)) for name in ("waive", "withhold", "publish")},
        "shapes": {name: sha256((folder / name).read_bytes()).hexdigest() for name in settings.shapes},
        "mapping": mapping.VERSION,
    }


def outdated(state: dict[str, Any], settings: Settings, folder: Path) -> list[str]:
    """The settings that the catalogue was not built with."""
    names = [name for name, value in recipe(settings, folder).items() if state["recipe"][name] != value]
    return names if state["has_graph"] or settings.endpoint else [*names, "endpoint"]
