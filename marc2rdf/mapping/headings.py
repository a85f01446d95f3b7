"""The things that records share: agents, subjects and hubs, from a heading of either format."""

from marc2rdf.mapping.codes import code
from marc2rdf.mapping.keys import fold, heading_key
from marc2rdf.mapping.links import heading_links
from marc2rdf.mapping.punctuation import each, joined, trim
from marc2rdf.mapping.rules import Heading, Value, part
from marc2rdf.record import Field

_NAME_CODES = {"00": "abcdjq", "10": "abcdgn", "11": "acdegnq", "20": "a"}
_SUBJECT_TYPES = {"47": "Event", "48": "Temporal", "51": "Place", "55": "GenreForm"}


def split_at_title(field: Field) -> tuple[Field, Field | None]:
    """The name of a name-title heading, and its title."""
    for index, (found, _) in enumerate(field.subfields):
        if found == "t":
            name = Field(field.tag, field.ind1, field.ind2, field.subfields[:index])
            return name, Field(field.tag, subfields=field.subfields[index:])
    return field, None


def agent(field: Field, roles: tuple[str, ...] = ()) -> Heading | None:
    family = field.tag[1:]
    if not (label := joined(field, _NAME_CODES[family])):
        return None
    if family == "00":
        kind = "Family" if field.ind1 == "3" else "Person"
    else:
        kind = {"10": "Organization", "11": "Meeting"}.get(family, "Person" if field.ind1 == "1" else "Agent")
    key = heading_key(label, kind, is_name=True)
    types = "Agent" if kind == "Agent" else f"Agent {kind}"
    return Heading("agent", key, types, label, heading_links(field), roles, _local_links(field))


def hub(title: Field, creator: Heading | None, role: str, issn: str = "") -> Heading | None:
    """A uniform title. Language, date and version tell its expressions apart, so they are left out."""
    main = joined(title, "at")
    if not main:
        return None
    whole = joined(title, "adgkmnprt")
    label = f"{creator.label.rstrip('.')}. {whole}" if creator else whole
    properties: dict[str, Value] = {
        "title": part("Title", mainTitle=main, partNumber=each(title, "n"), partName=each(title, "p")),
        "contribution": creator and part("Contribution PrimaryContribution", agent=creator),
        "identifiedBy": issn and part("Issn", value=issn),
    }
    key = heading_key(label, issn, is_name=True)
    return Heading("hub", key, "Work Hub", label, properties, (role,), _local_links(title))


def named(field: Field, role: str, issn: str = "") -> Heading | None:
    """What an X00, X10, X11 or X30 names: an agent, or a hub."""
    if field.tag[1:] in ("30", "40"):
        return hub(field, None, role, issn)
    name, title = split_at_title(field)
    return hub(title, agent(name), role, issn) if title else agent(field, (role,))


def subject(field: Field, thesaurus: str, role: str) -> Heading | None:
    family, subdivisions = field.tag[1:], each(field, "vxyz")
    if family in ("00", "10", "11", "30"):
        start = named(field, role)
        if not start or not subdivisions:
            return start
        main, kind = start.label, "Topic"
    else:
        main = joined(field, "abcdg")
        kind = _SUBJECT_TYPES.get(family, "Topic")
        kind = "Topic" if kind == "Place" and field.values("vxy") else kind
    if not (label := "--".join(filter(None, [main, *subdivisions]))):
        return None
    properties = heading_links(field)
    properties["source"] = code("genreFormSchemes" if kind == "GenreForm" else "subjectSchemes", thesaurus)
    key = heading_key(label, kind, fold(trim(thesaurus)).rstrip("."))
    return Heading("subject", key, kind, label, properties, (role,), _local_links(field))


def _local_links(field: Field) -> tuple[str, ...]:
    return tuple(value.strip() for value in field.values("09") if "://" not in value)
