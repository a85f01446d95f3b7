"""The vocabulary's Turtle, and the pieces that generated Turtle is written with."""

from importlib.resources import files

from marc2rdf.iris import DEFAULT_BASE, EXTERNAL_PREFIXES, LOCAL_PREFIXES
from marc2rdf.language import Text
from marc2rdf.ntriples import literal


def header(*prefixes: str) -> str:
    namespaces = EXTERNAL_PREFIXES | LOCAL_PREFIXES
    return f"@base <{DEFAULT_BASE}> .\n" + "".join(
        f"@prefix {name}: <{namespaces[name]}> .\n" for name in prefixes
    )


def bilingual(text: Text) -> str:
    return f"{literal(text.es)}@es, {literal(text.en)}@en"


def shipped(package: str, name: str, base: str) -> str:
    """A Turtle file of a package, with its relative IRIs under `base`."""
    text = files(package).joinpath(f"{name}.ttl").read_text("utf-8")
    return text.replace(f"@base <{DEFAULT_BASE}>", f"@base <{base}>", 1)


def documents(base: str = DEFAULT_BASE) -> dict[str, str]:
    """Each file's name and content."""
    return {f"{name}.ttl": shipped("marc2rdf.vocab", name, base) for name in LOCAL_PREFIXES}
