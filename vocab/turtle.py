"""The vocabulary's Turtle files, as they ship."""

from functools import cache
from importlib.resources import files

from marc2rdf.settings import DEFAULT_BASE
from marc2rdf.vocab.elements import MARC_SCHEMAS


@cache
def vocabulary_prefixes() -> tuple[str, ...]:
    """Return the prefix of each vocabulary: our own terms, MARC 21's, then those of the other formats."""
    first = ("m", *MARC_SCHEMAS)
    names = (file.name for file in files("marc2rdf.vocab").iterdir())
    prefixes = {name.removesuffix(".ttl") for name in names if name.endswith(".ttl")}
    return (*first, *sorted(prefixes.difference(first)))


def shipped(package: str, name: str, base: str) -> str:
    """Return a Turtle file of a package, with its relative IRIs under `base`."""
    text = files(package).joinpath(f"{name}.ttl").read_text("utf-8")
    return text.replace(f"@base <{DEFAULT_BASE}>", f"@base <{base}>", 1)


def documents(base: str = DEFAULT_BASE) -> dict[str, str]:
    """Return the name and the content of each vocabulary's file."""
    return {f"{prefix}.ttl": shipped("marc2rdf.vocab", prefix, base) for prefix in vocabulary_prefixes()}
