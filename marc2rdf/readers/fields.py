"""Builds a Record from the text of its leader and fields, the same way for every format."""

from marc2rdf.errors import RecordError
from marc2rdf.language import Text
from marc2rdf.record import Field, Record, Repair

_LOOSE_TEXT = Text(
    "A field has missing indicators, or text outside any subfield, which was read as $a.",
    "Un campo no tiene indicadores, o tiene texto fuera de todo subcampo, que se leyó como $a.",
)
_LEADER = Text("The leader is not 24 characters long.", "La cabecera no tiene 24 caracteres.")
_NO_FIELDS = Text("It has no fields.", "No tiene campos.")


def parse_field(tag: str, text: str, repairs: list[Repair], mark: str = "\x1f") -> Field:
    parts = text.split(mark)
    head = parts[0]
    if tag < "010" and tag[:2] == "00":
        return Field(tag, " ", " ", [], text.replace("\x1f", ""))
    subfields = [(part[0], part[1:]) for part in parts[1:] if part]
    if len(head) == 2:
        return Field(tag, head[0], head[1], subfields)
    if not subfields and not tag.isdigit():
        return Field(tag, data=text)
    if loose := head[2:].strip():
        subfields.insert(0, ("a", loose))
    repairs.append(Repair("structure/field", _LOOSE_TEXT, tag))
    return Field(tag, head[:1] or " ", head[1:2] or " ", subfields)


def assemble(leader: str, fields: list[Field], repairs: list[Repair]) -> Record:
    if not fields:
        raise RecordError(_NO_FIELDS)
    if len(leader) != 24:
        repairs.append(Repair("structure/leader", _LEADER, "LDR"))
    return Record(leader.ljust(24)[:24], fields, repairs=repairs)
