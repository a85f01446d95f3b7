"""A model-written sample: records of real Argentine and Latin American publications."""

from pathlib import Path


def paths() -> list[Path]:
    return sorted(Path(__file__).parent.glob("*.mrk"))
