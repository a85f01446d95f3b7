"""The things that records share: agents, subjects and hubs, from a heading of either format."""

import re

from marc2rdf.mapping.common.addresses import heading_links
from marc2rdf.mapping.common.codes import code, vocabulary
from marc2rdf.marc.filing import fold
from marc2rdf.marc.punctuation import each, joined, non_filing
from marc2rdf.marc.record import Field
from marc2rdf.rdf.keys import heading_key
from marc2rdf.rdf.values import AccessPoint, ClassName, Value, labelled, part

_NAME_CODES = {"00": "abcdjq", "10": "abcdgn", "11": "acdegnq", "20": "a"}
_SUBJECT_TYPES = {"47": "Event", "48": "Temporal", "51": "Place", "55": "GenreForm"}
_OF_THE_WORK = "adgkmnprt"
# Language, date, version and arrangement distinguish the expressions of a work.
_OF_AN_EXPRESSION = "flos"
_ISSN = re.compile(r"(\d{4})[- ]?(\d) ?(\d\d[\dX])")


def agent(field: Field, roles: tuple[str, ...] = ()) -> AccessPoint | None:
    """Return the person, family, body or meeting that a heading names."""
    family = field.tag[1:]
    if not (label := joined(field, _NAME_CODES[family])):
        return None
    if family == "00":
        kind = "Family" if field.ind1 == "3" else "Person"
    else:
        kind = {"10": "Organization", "11": "Meeting"}.get(family, "Person" if field.ind1 == "1" else "Agent")
    types = "Agent Jurisdiction" if (family, field.ind1) == ("10", "1") else "Agent"
    types = types if kind == "Agent" else f"{types} {kind}"
    key = heading_key(label, kind, is_name=True)
    return AccessPoint("agent", key, types, label, heading_links(field), roles, _authority_links(field))


def work_hub(title: Field, creator: AccessPoint | None, role: str) -> AccessPoint | None:
    """Return the work that a uniform title names, whatever the language or version that the heading adds."""
    if title.has(_OF_AN_EXPRESSION):
        title = Field(title.tag, title.ind1, title.ind2, title.only(_OF_THE_WORK))
    return _hub(title, creator, (role,) if role else (), "")


def named(field: Field, role: str, issn: str = "") -> AccessPoint | None:
    """Return what an X00, X10, X11 or X30 names: an agent, or a hub."""
    title, creator = field, None
    if field.tag[1:] not in ("30", "40"):
        codes = [found for found, _ in field.subfields]
        if "t" not in codes:
            return agent(field, (role,))
        split = codes.index("t")
        creator = agent(Field(field.tag, field.ind1, field.ind2, field.subfields[:split]))
        title = Field(field.tag, subfields=field.subfields[split:])
    found = _hub(title, creator, (role,), issn)
    if found and title.has(_OF_AN_EXPRESSION):
        found.properties["expressionOf"] = work_hub(title, creator, "")
    return found


def subject(field: Field, thesaurus: str, role: str) -> AccessPoint | None:
    """Return the subject or genre that a heading names, with its subdivisions."""
    family, subdivisions = field.tag[1:], each(field, "vxyz")
    properties: dict[str, Value] = {}
    if family in ("00", "10", "11", "30"):
        bare = Field(field.tag, field.ind1, field.ind2, [s for s in field.subfields if s[0] not in "019"])
        if not (start := named(bare if subdivisions else field, role)):
            return None
        if not subdivisions:
            if start.kind == "agent":
                start.properties["source"] = vocabulary(thesaurus, "subjectSchemes")
            return start
        main, kind = start.label, "Topic"
        properties["m_mainHeading"] = start._replace(roles=())
    elif family in ("62", "52") and field.tag[0] in "67":
        main, kind = "--".join(each(field, "abcdfgh")), "Place"
    else:
        main, kind = joined(field, "abcdg"), _SUBJECT_TYPES.get(family, "Topic")
        if subdivisions and kind != "GenreForm" and (kind != "Place" or field.has("vxy")):
            kind = "Topic"
    if not (label := "--".join([main, *subdivisions] if main else subdivisions)):
        return None
    has_links = field.has("019")
    if has_links and not (subdivisions and _links_a_component(field)):
        properties |= heading_links(field)
    properties["source"] = vocabulary(thesaurus, "genreFormSchemes" if family == "55" else "subjectSchemes")
    key = heading_key(label, kind, fold(thesaurus).rstrip("."))
    return AccessPoint(
        "subject", key, kind, label, properties, (role,), _authority_links(field) if has_links else ()
    )


def issn(text: str | None) -> str:
    """Return the number in a subfield, without what surrounds it."""
    match = _ISSN.search(text.upper()) if text else None
    return f"{match[1]}-{match[2]}{match[3]}" if match else ""


def hub_key(label: str, number: str) -> str:
    """Return the key of a hub. Two series with one title and different ISSNs stay apart."""
    return heading_key(label, number, is_name=True)


def _hub(
    title: Field, creator: AccessPoint | None, roles: tuple[str, ...], number: str
) -> AccessPoint | None:
    """Return the hub for a title, under its creator if it has one. `number` is its ISSN."""
    if not title.has("at") or not (whole := joined(title, _OF_THE_WORK + _OF_AN_EXPRESSION)):
        return None
    indicator = title.ind2 if title.tag[0] in "248" else title.ind1
    skipped = non_filing(title.first("a") or "", indicator if title.tag[1:] in ("30", "40") else "0")
    properties: dict[str, Value] = {
        "title": part(
            "Title",
            mainTitle=whole,
            partNumber=each(title, "n"),
            partName=each(title, "p"),
            bflc_nonSortNum=str(skipped) if skipped else None,
        ),
        **heading_links(title),
    }
    if creator:
        role = code("relators", "ctb")
        properties["contribution"] = part("Contribution PrimaryContribution", agent=creator, role=role)
    if title.has("dflmors"):
        properties |= {
            "legalDate": each(title, "d"),
            "originDate": each(title, "f"),
            "language": labelled("Language", each(title, "l")),
            "musicMedium": labelled("MusicMedium", each(title, "m")),
            "keyMode": labelled("KeyMode", each(title, "r")),
            "version": each(title, "s"),
            "type": ClassName("Arrangement") if title.first("o") else None,
        }
    if number:
        given = properties.get("identifiedBy")
        properties["identifiedBy"] = [part("Issn", value=number), *(given if isinstance(given, list) else ())]
    label = f"{creator.label.rstrip('.')}. {whole}" if creator else whole
    return AccessPoint(
        "hub", hub_key(label, number), "Work Hub", label, properties, roles, _authority_links(title)
    )


def _links_a_component(field: Field) -> bool:
    """Return whether a subdivision follows a $0 or $1, which then names only what comes before it."""
    codes = "".join([found for found, _ in field.only("01vxyz")]) if field.has("01") else ""
    return bool(codes.rstrip("01").strip("vxyz"))


def _authority_links(field: Field) -> tuple[str, ...]:
    return tuple([value.strip() for found, value in field.subfields if found in "09"])
