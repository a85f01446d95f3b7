"""The SHACL shapes: the rules that records are judged by."""

from importlib.resources import files

from marc2rdf.iris import DEFAULT_BASE

NAMES = ("full", "minimal", "applicable", "format")


def turtle(name: str, base: str = DEFAULT_BASE) -> str:
    """One of NAMES, with its relative IRIs under `base`."""
    text = files(__name__).joinpath(f"{name}.ttl").read_text("utf-8")
    return text.replace(f"@base <{DEFAULT_BASE}>", f"@base <{base}>", 1)
