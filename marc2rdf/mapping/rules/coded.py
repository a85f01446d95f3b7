"""Rules for the leader, 006, 007 and 008. What each code says is in `vocab/tables/coded-data.tsv`."""

from collections.abc import Iterator
from functools import cache

from marc2rdf.mapping.common.codes import code
from marc2rdf.mapping.engine.rule import SUBJECTS, rule, rule_in_context
from marc2rdf.marc.record import MATERIALS, Field, Record
from marc2rdf.rdf.values import INSTANCE, WORK, ClassName, Iri, Statement, Typed, Value, labelled, part
from marc2rdf.vocab import table

_CONTENT = {
    **dict.fromkeys("at", ("Text", "txt")),
    **dict.fromkeys("cd", ("NotatedMusic", "ntm")),
    **dict.fromkeys("ef", ("Cartography", "cri")),
    **dict.fromkeys("op", ("MixedMaterial", "")),
    "g": ("MovingImage", "tdi"),
    "i": ("NonMusicAudio", "spw"),
    "j": ("MusicAudio", "prm"),
    "k": ("StillImage", "sti"),
    "m": ("Multimedia", "cop"),
    "r": ("Object", "tdf"),
}
_ISSUANCE = {
    **dict.fromkeys("am", ("Monograph", "mono")),
    **dict.fromkeys("bs", ("Serial", "serl")),
    "c": ("Collection", "mulm"),
    "d": ("Collection", "mono"),
    "i": ("Integrating", "intg"),
}
# The carrier of each form of item. Its first letter is its media type.
_FORMS = {"a": "hd", "b": "he", "c": "hg", "d": "nc", "f": "nc", "o": "cr", "q": "cz", "r": "nc", "s": "cz"}
_CARRIER_CLASSES = {"c": "Electronic", "h": "Microform"}
_ORIGINAL_FORMS = {
    "a": "Microfilm",
    "b": "Microfiche",
    "c": "Microopaque",
    "d": "Large print",
    "e": "Newspaper format",
    "f": "Braille",
    "o": "Online",
    "q": "Direct electronic",
    "s": "Electronic",
}
_STATED_IN = {"content": "336", "media": "337", "carrier": "338"}
_STATING_TAGS = frozenset(("007", "334", "336", "337", "338"))
_SEVERAL_CODES = ("18-21", "24-27", "25-27", "24-29", "30-31", "33-34")


def _form(_: Field, record: Record) -> tuple[str, str, str, frozenset[str]]:
    tags = _STATING_TAGS.intersection(record.tags())
    form = record.form_of_item
    return record.leader[6:9], form, _FORMS.get(form) or _implied_carrier(record, tags), tags


@rule_in_context("LDR", _form)
def kind_of_resource(leader: str, form: str, carrier: str, tags: frozenset[str]) -> Iterator[Statement]:
    """Classes from Leader/06 and 07. Without 33X or 007, the form of item gives media and carrier.

    008 850101s1948####ag############000#0#spa#d
    → work type = Work | Text | Monograph
    → instance type = Instance | Print
    → instance carrier = carriers/nc
    """
    content, content_code = _CONTENT.get(leader[:1], ("", ""))
    issuance, issuance_code = _ISSUANCE.get(leader[1:2], ("", ""))
    manuscript = "Manuscript" if leader[:1] in ("d", "f", "t") else ""
    classes = ("Instance", "Archival" * (leader[2:] == "a"), _carrier_class(leader[:1], form, carrier))
    yield WORK, "type", [ClassName(name) for name in ("Work", content, issuance, manuscript) if name]
    yield WORK, "hasInstance", Iri(INSTANCE)
    yield INSTANCE, "type", [ClassName(name) for name in classes if name]
    yield INSTANCE, "instanceOf", Iri(WORK)
    if "334" not in tags:
        yield INSTANCE, "issuance", code("issuance", issuance_code)
    if "336" not in tags:
        yield WORK, "content", code("contentTypes", content_code)
    if "337" not in tags:
        yield INSTANCE, "media", code("mediaTypes", carrier[:1])
    # "Other computer carrier" says nothing beside an 007.
    if "338" not in tags and not (carrier == "cz" and "007" in tags):
        yield INSTANCE, "carrier", code("carriers", carrier)


@rule_in_context("008", lambda _, record: (record.material or "", record.coded[18:38]))
def fixed_data(material: str, positions: str) -> Iterator[Statement]:
    """The language, and the positions of the record's material. An 008 of the wrong length says nothing.

    008 850101s1948####ag#a####jb####001#f#spa#d
    → work language = languages/spa
    → work illustrativeContent = millus/ill
    → work supplementaryContent = msupplcont/bibliography | msupplcont/index
    → work genreForm/label = Novelas | Novels
    """
    yield WORK, "language", code("languages", positions[17:])
    yield from _of_material(material, positions[:17])


@rule("006")
def additional_material(field: Field) -> Iterator[Statement]:
    """The positions of another material, as in the 008.

    006 smr#p#######0###a0
    → instance frequency = frequencies/mon
    """
    data = field.data or " "
    yield from _of_material("continuing" if data[0] == "s" else MATERIALS.get(data[0], ""), data[1:18])


def _codes_and_types(field: Field, record: Record) -> tuple[str, frozenset[str]]:
    return field.data or " ", _STATING_TAGS.intersection(record.tags())


@rule_in_context("007", _codes_and_types)
def physical_codes(data: str, tags: frozenset[str]) -> Iterator[Statement]:
    """The physical description of each category. Content, media and carrier give way to 336, 337 and 338.

    LDR 00000njm#a2200000#a#4500
    007 sd#fsngnnmmned
    → instance carrier = carriers/sd
    → instance soundCharacteristic = mplayspeed/f | mplayback/ste | mrectype/digital | mcapturestorage/dist
    """
    for statement in _positions(f"007/{data[0]}", data):
        if _STATED_IN.get(statement[1]) not in tags:
            yield statement


def coded_value(element: str, value: str) -> list[Value]:
    """What a code of a list says, for the fields that take their codes from one."""
    return [statement[2] for statement in _coded_data()[element].get(value.strip().lower(), ())]


def _of_material(material: str, positions: str) -> list[Statement]:
    coded = (" " * 18 + positions).ljust(35)
    said = list(_positions(f"008/{material}", coded))
    if material == "visual" and (minutes := coded[18:21]).isascii() and minutes.isdigit() and int(minutes):
        said.append((WORK, "duration", Typed(f"PT{int(minutes)}M", "xsd_duration")))
    if material == "continuing":
        original = _ORIGINAL_FORMS.get(coded[22], "")
        said.append((INSTANCE, "note", labelled("Note", original, type=code("mnotetype", "orig"))))
    return said


def _positions(group: str, data: str) -> list[Statement]:
    said: list[Statement] = []
    for element, span, is_several in _elements().get(group, ()):
        for value in data[span] if is_several else [data[span]]:
            said += _coded_data()[element].get(value.replace(" ", "#"), ())
    return said


@cache
def _elements() -> dict[str, list[tuple[str, slice, bool]]]:
    groups: dict[str, list[tuple[str, slice, bool]]] = {}
    for element in _coded_data():
        group, _, positions = element.rpartition("/")
        if group:
            span = slice(int(positions[:2]), int(positions[-2:]) + 1)
            groups.setdefault(group, []).append((element, span, positions in _SEVERAL_CODES))
    return groups


@cache
def _coded_data() -> dict[str, dict[str, list[Statement]]]:
    data: dict[str, dict[str, list[Statement]]] = {}
    for row in table("coded-data"):
        name = row["property"]
        value: Value = row["value"] if name == "dimensions" else code(*row["value"].split("/"))
        if name in ("relief", "projection"):
            name, value = "cartographicAttributes", part("Cartographic", **{name: value})
        data.setdefault(row["element"], {}).setdefault(row["code"], []).append(
            (SUBJECTS[row["on"]], name, value)
        )
    return data


def _implied_carrier(record: Record, tags: frozenset[str]) -> str:
    """A carrier's code, or only its media type's. A text with no sign of another form is a volume."""
    if record.leader[6:7] not in ("a", "c", "e", "t"):
        return ""
    medium = (record.first("245", "h") or "").lower()
    if "electr" in medium or "micro" in medium:
        return "c" if "electr" in medium else "h"
    stated = [
        value.strip() for field in (record.get("337", "338") if tags else ()) for value in field.values("b")
    ]
    if stated and not any(value.startswith("n") for value in stated):
        return stated[0][:1]
    categories = [(field.data or " ")[0] for field in record.get("007")] if "007" in tags else []
    # A print record often has an 007 for its online copy, or for the disc that comes with it.
    if not stated and "h" in categories:
        return "h"
    return "n" if record.leader[6] == "e" else "nc"


def _carrier_class(record_type: str, form: str, carrier: str) -> str:
    if carrier[:1] == "n":
        return "Tactile" if form == "f" else "Print" * (record_type in ("a", "c", "e"))
    return _CARRIER_CLASSES.get(carrier[:1]) or "Electronic" * (record_type == "m")
