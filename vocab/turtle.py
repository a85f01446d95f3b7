"""Makes the vocabulary's Turtle from the tables."""

from marc2rdf.iris import DEFAULT_BASE, EXTERNAL_PREFIXES, LOCAL_PREFIXES
from marc2rdf.language import Text
from marc2rdf.ntriples import literal
from marc2rdf.vocab.elements import Element, elements, table

_TYPES = {"Class": "rdfs:Class", "Property": "rdf:Property", "Level": "m:Level"}
_SOURCES = {"bna": "Biblioteca Nacional de la República Argentina", "model": "model-labelled"}
_ERRATUM = Text("{column}: printed as “{printed}”. {reason}", "{column}: impreso como «{printed}». {reason}")


def header(base: str, *prefixes: str) -> str:
    namespaces = EXTERNAL_PREFIXES | LOCAL_PREFIXES
    return f"@base <{base}> .\n" + "".join(f"@prefix {name}: <{namespaces[name]}> .\n" for name in prefixes)


def bilingual(text: Text) -> str:
    return f"{literal(text.es)}@es, {literal(text.en)}@en"


def documents(base: str = DEFAULT_BASE) -> dict[str, str]:
    """Each file's name and content."""
    start = header(base, "rdf", "rdfs", "skos", "m", "bib")
    terms = (
        f"\nm:{row['name']} a {_TYPES[row['type']]} ;\n    rdfs:label {bilingual(Text(row['en'], row['es']))} .\n"
        for row in table("terms")
    )
    return {"m.ttl": start + "".join(terms), "bib.ttl": start + "".join(map(_term, elements()))}


def _term(element: Element) -> str:
    lines = [
        f"\nbib:{element.term} a rdf:Property ; skos:notation {literal(element.name)}",
        f"rdfs:label {bilingual(element.label)}",
        f"m:labelSource {literal(_SOURCES[element.source])}",
        *(f"m:{level}Level {literal(code)}" for level, code in element.levels.items() if code),
        *(f"m:erratum {bilingual(_ERRATUM.format(**erratum._asdict()))}" for erratum in element.errata),
    ]
    if element.repeatable:
        lines.append(f"m:repeatable {str(element.repeatable == 'R').lower()}")
    return " ;\n    ".join(lines) + " .\n"
