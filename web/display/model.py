"""What the diagram of the model shows. Its template draws it."""

from typing import NamedTuple

from flask_babel import gettext as _

from marc2rdf.web.display.triples import expand
from marc2rdf.web.urls import local, page_url


class Arrow(NamedTuple):
    """Some properties of a publication, and what they lead to: a plain value, or a thing with its `terms`."""

    properties: tuple[str, ...]
    target: str
    terms: tuple[str, ...] = ()


def arrows() -> list[Arrow]:
    label = "rdfs:label"
    return [
        Arrow(("schema:name", "schema:isbn"), _("Text")),
        Arrow(("m:publicationYear", "m:decade"), _("Whole number")),
        Arrow(
            ("schema:author", "schema:translator", "schema:contributor"),
            _("Person or body"),
            (label, "owl:sameAs"),
        ),
        Arrow(("schema:about",), _("Subject"), (label, "skos:broader")),
        Arrow(("schema:exampleOfWork",), _("Work"), ("bf:Hub", "bf:Work")),
        Arrow(("schema:publisher",), _("Publisher"), ("m:Publisher", label)),
        Arrow(
            ("m:city",),
            _("City"),
            ("m:City", label, "m:country", "schema:latitude", "schema:longitude", "owl:sameAs"),
        ),
        Arrow(("m:country",), _("Country"), (label,)),
        Arrow(("m:language", "m:originalLanguage"), _("Language"), (label,)),
        Arrow(("m:class",), _("Broad class"), (label,)),
    ]


def term_url(term: str) -> str:
    """Return where a prefixed name is explained: in our vocabulary, or else by those who made it."""
    prefix, name = term.split(":")
    if prefix == "m":
        return page_url(f"vocab/{name}")
    return local(f"vocab/#schema-{name}") if prefix == "schema" else expand(term)
