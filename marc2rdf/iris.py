"""The one place where IRIs are minted and taken apart."""

import re
from dataclasses import dataclass
from urllib.parse import quote, unquote, urlsplit

from marc2rdf.errors import SettingsError
from marc2rdf.language import Text
from marc2rdf.record import Kind

DEFAULT_BASE = "http://localhost:8000/"
DOCUMENT_SUFFIXES = ("html", "ttl", "jsonld", "rdf", "nt", "marcxml", "mrc")

EXTERNAL_PREFIXES = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "sh": "http://www.w3.org/ns/shacl#",
    "dcterms": "http://purl.org/dc/terms/",
    "bf": "http://id.loc.gov/ontologies/bibframe/",
    "bflc": "http://id.loc.gov/ontologies/bflc/",
    "madsrdf": "http://www.loc.gov/mads/rdf/v1#",
    "datatypes": "http://id.loc.gov/datatypes/",
    "languages": "http://id.loc.gov/vocabulary/languages/",
    "countries": "http://id.loc.gov/vocabulary/countries/",
    "relators": "http://id.loc.gov/vocabulary/relators/",
    "relationship": "http://id.loc.gov/vocabulary/relationship/",
}
LOCAL_PREFIXES = {
    "m": "vocab/",
    "bib": "vocab/bib/",
    "auth": "vocab/auth/",
    "cepal": "vocab/cepal/",
    "pica": "vocab/pica/",
}

_PLAIN_ID = re.compile(r"[A-Za-z0-9_-]+\Z")
_SUFFIX_DOT = re.compile(rf"\.(?=(?:{'|'.join(DOCUMENT_SUFFIXES)})\Z)")
_TILDE_ESCAPE = re.compile("~([0-9A-F]{2})")
_NOT_IN_BASE = re.compile(r'[\x00-\x20\x7f<>"{}|\\^`?#\[\]]|%(?![0-9A-Fa-f]{2})')
_IPV6_HOST = re.compile(r"(?<=//)\[[0-9A-Fa-f:]+\]")


def encode_id(identifier: str) -> str:
    """A record's id as one path segment that no server or client will split, resolve or take for a file."""
    if _PLAIN_ID.match(identifier):
        return identifier
    if identifier in (".", ".."):
        return "~2E" * len(identifier)
    segment = quote(identifier, safe="/").replace("~", "~7E").replace("/", "~2F")
    return _SUFFIX_DOT.sub("~2E", segment)


def decode_id(segment: str, *, percent_decoded: bool = False) -> str:
    """The reverse of `encode_id`. A WSGI server has already undone the percent-encoding."""
    text = segment if percent_decoded else unquote(segment)
    return _TILDE_ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)


def checked_base(base: str) -> str:
    """The base with its closing slash, or a SettingsError."""
    try:
        parts = urlsplit(base)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or _NOT_IN_BASE.search(_IPV6_HOST.sub("", base)):
        raise SettingsError(
            Text(
                "The base must be an http or https address with no spaces, query or fragment, "
                "such as https://data.example.org/. It is {base!r}.",
                "La base debe ser una dirección http o https sin espacios, consulta ni fragmento, "
                "como https://datos.example.org/. Se indicó {base!r}.",
            ).format(base=base)
        )
    return base if base.endswith("/") else base + "/"


@dataclass(frozen=True, slots=True)
class Iris:
    """Every IRI under one publisher's base."""

    base: str = DEFAULT_BASE

    def __post_init__(self) -> None:
        object.__setattr__(self, "base", checked_base(self.base))

    def record(self, identifier: str, kind: Kind = "bibliographic") -> str:
        return f"{self.base}{'authority' if kind == 'authority' else 'record'}/{encode_id(identifier)}"

    def work(self, identifier: str) -> str:
        return self.base + work_path(identifier)

    def instance(self, identifier: str) -> str:
        return f"{self.base}instance/{encode_id(identifier)}"

    def entity(self, kind: str, key: str) -> str:
        """An agent, a subject or a hub. A key is already safe in a path."""
        return f"{self.base}{kind}/{key}"

    def namespace(self, prefix: str) -> str:
        return self.base + LOCAL_PREFIXES[prefix] if prefix in LOCAL_PREFIXES else EXTERNAL_PREFIXES[prefix]

    def prefixes(self) -> dict[str, str]:
        return {prefix: self.namespace(prefix) for prefix in (*EXTERNAL_PREFIXES, *LOCAL_PREFIXES)}

    def path(self, iri: str) -> str | None:
        """What follows the base, or None for somebody else's IRI."""
        return iri[len(self.base) :] if iri.startswith(self.base) else None


def work_path(identifier: str) -> str:
    return f"work/{encode_id(identifier)}"


def authority_key(identifier: str) -> str:
    """The key of an authority record's entity, which outlives a change of heading."""
    return f"auth-{encode_id(identifier)}"


def local_name(text: str) -> str:
    """A tag or a subfield code inside a term's name: what is no ASCII letter or digit becomes _XX."""
    if text.isascii() and text.isalnum():
        return text
    return "".join(
        char if char.isascii() and char.isalnum() else "".join(f"_{byte:02X}" for byte in char.encode())
        for char in text
    )
