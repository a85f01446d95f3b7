"""The leader and 001-008 of a PICA+ record, after OCLC's table. A code whose meaning it lacks gives "|"."""

import re
from collections.abc import Iterator
from datetime import datetime

from marc2rdf.formats.marc_codes import country_code
from marc2rdf.formats.pica.description import language
from marc2rdf.formats.pica.fields import TitleData
from marc2rdf.marc.record import Field, Record

_BY_CONTENT = {
    "txt": "a", "tct": "a", "ntm": "c", "prm": "j", "spw": "i", "snd": "i", "cri": "e", "crd": "e",
    "tdi": "g", "tdm": "g", "sti": "k", "cop": "m", "cod": "m", "tdf": "r",
}  # fmt: skip
_BY_FORM = {"B": "g", "G": "j", "H": "t", "I": "k", "K": "e", "M": "c", "S": "m", "V": "r", "Z": "o"}
_LEVELS = {"b": "s", "d": "s", "s": "a", "o": "a"}
# The form of item for each carrier of microform.
_MICROFORMS = {"he": "b", "hf": "b", "hb": "a", "hc": "a", "hd": "a", "hj": "a", "hg": "c"}


def leader(title: TitleData) -> str:
    created, changed = title.value("001A", "0")[-8:], title.value("001B", "0")[-8:]
    status = "d" if title.get("001E") else "n" if created == changed else "c"
    title.get("001U")  # Whatever character set it names, the text is now Unicode.
    return f"00000{status}{_record_type(title)}{_LEVELS.get(title.level, 'm')} a2200000ui 4500"


def control_fields(title: TitleData, record: Record) -> Iterator[Field]:
    if number := title.value("003@", "0"):
        yield Field("001", data=number)
    if changed := _timestamp(title, "001B") or _timestamp(title, "001A"):
        yield Field("005", data=f"{changed:%Y%m%d%H%M%S}.0")
    if title.form not in "AOT" and title.level == "b":
        yield Field("006", data=f"s{_continuing_positions(title, 'm', whole_work='|')}")
    if title.form == "O":
        yield Field("006", data="m     o  d u      ")
    yield from (Field("007", data=data) for data in _physical_codes(title))
    created = _timestamp(title, "001A")
    parts = (
        f"{created:%y%m%d}" if created else "000000",
        _dates(title, record.leader[7] in "bis"),
        _country(title).ljust(3),
        _material_positions(title, record),
        language(title.value("010@", "a")) or "|||",
    )
    yield Field("008", data="".join(parts) + " d")


def _record_type(title: TitleData) -> str:
    """Return Leader/06: from the form if that names a material, from the content if it names a carrier."""
    contents = [_BY_CONTENT[code] for code in title.values("002C", "b") if code in _BY_CONTENT]
    if title.form in ("H", "K", "M", "Z") or not contents:
        return _BY_FORM.get(title.form, "a")
    # An illustrated book is text, whichever of its contents comes first.
    return "a" if contents[0] == "k" and "a" in contents else contents[0]


def _timestamp(title: TitleData, tag: str) -> datetime | None:
    """Return the date and time in 001A or 001B. Day 00 means never, and gives None."""
    time = title.value(tag, "t")[:8]
    time = time if re.fullmatch("([01][0-9]|2[0-3])(:[0-5][0-9]){2}", time) else "00:00:00"
    try:
        return datetime.strptime(f"{title.value(tag, '0')[-8:]} {time}", "%d-%m-%y %H:%M:%S")
    except ValueError:
        return None


def _physical_codes(title: TitleData) -> Iterator[str]:
    """Yield the data of each 007."""
    if title.form == "O":
        yield "cr |||||||||||"
    elif re.fullmatch("c[a-z]", carrier := title.value("016A", "0a")[:2]) and title.form == "S":
        yield f"{carrier} |||||||||||"
    if _is_microform(title):
        carrier = title.value("002E", "b")
        yield f"{carrier if re.fullmatch('h[a-hjz]', carrier) else 'h|'} ||||||||||"
    if title.form == "K" or title.value("016H", "a")[1:2] not in ("", "b"):
        colour = "c" if "kleur" in title.text("034M") else "|"
        yield f"a| {colour}{'|' if title.peek('016E') else 'u'}|un"


def _years(text: str) -> list[str]:
    return [re.sub("[Xx]", "u", year) for year in re.findall("[0-9][0-9Xx]{3}", text)]


def _dates(title: TitleData, is_continuing: bool) -> str:
    """Return 008/06-14. K10plus has the original's date in $r, and the Dutch dialect in $e."""
    tag = "011@" if title.get("011@") else "011A"
    start, end, original = (_years(title.value(tag, codes)) for codes in ("a", "b", "er"))
    written = title.value(tag, "n")
    years = _years(written)
    first = [*start, *years, "uuuu"][0]
    if is_continuing:
        if not title.peek(tag):
            return "uuuuuuuuu"
        if closing := end or _years(" ".join(re.findall(r"- ?[0-9]{2}[0-9X]{2}", written))):
            return f"d{first}{closing[0]}"
        return f"u{first}uuuu" if "u" in first and not written else f"c{first}9999"
    if original:
        return f"r{first}{original[0]}"
    if end:
        return f"m{first}{end[0]}"
    if title.level == "c" and written.endswith("-"):  # A multipart work that is still coming out.
        return f"m{first}9999"
    if not start:
        if re.fullmatch("(0[0-9]|1[0-2])[0-9]{2}", written):
            return f"euuuu{written}"
        if re.search("tussen|between|zwischen|entre", written, re.I):
            return f"q{first}{[*years[1:], 'uuuu'][0]}"
        if re.search(r"\.\.\.|-\Z|-[0-9]{4}", written):
            return f"m{first}{[*years[1:], '9999'][0]}"
    return "nuuuuuuuu" if first == "uuuu" else f"s{first}    "


def _country(title: TitleData) -> str:
    """Return the MARC code of the country of publication.

    K10plus puts the continent first (XA-DE-HH). A former country has four letters, with its successor's last.
    """
    code = re.sub("^X[A-Z]-", "", title.value("019@", "a")).partition("-")[0]
    return (country_code(code[-2:]) if len(code) in (2, 4) else "") or "xx"


def _is_microform(title: TitleData) -> bool:
    is_described = title.form == "B" and "micro" in title.value("021A", "n").lower()
    is_coded = title.form == "E" or title.value("002D", "b") == "h"
    return is_described or is_coded or title.text("002D") == "microform"


def _form_of_item(title: TitleData, *, reproduced: tuple[str, ...] = (), is_book: bool = False) -> str:
    """Return the code for the form of item.

    `reproduced` are the fields that may name a microform of this material.
    """
    if _is_microform(title):
        carrier = title.text("002E")
        named = "b" if "fiche" in carrier else "a" if "film" in carrier else "|"
        return _MICROFORMS.get(title.value("002E", "b"), named)
    if electronic := {"O": "o", "S": "q"}.get(title.form):
        return electronic
    if re.search(r"(?<!af)fiche", title.text(*reproduced)):
        return "b"
    # In a general note, "film" alone is mostly what the book is about.
    if reproduced and ("film" in title.text("034Q") or re.search("mi[ck]rofilm", title.text("037A"))):
        return "a"
    if is_book and re.search("large print|grote letter", title.text("034D", "037A", "020A", "032@")):
        return "d"
    return "|" if title.get("012@", "016E") else " "


def _is_type(title: TitleData, prefix: str, tag: str = "013@") -> bool:
    return any(code.startswith(prefix) for code in title.values(tag, "0"))


def _government(title: TitleData) -> str:
    return "o" if _is_type(title, "C") or "amtliche publikation" in title.text("013D") else "|"


def _conference(title: TitleData) -> str:
    is_named = title.peek("030F") or "konferenzschrift" in title.text("013D")
    return "1" if _is_type(title, "Fa") or is_named else "0"


def _continuing_positions(title: TitleData, kind: str, whole_work: str = " ") -> str:
    """Return 008/18-34 of a continuing resource, which is also 006/01-17."""
    # K10plus's codes are MARC's, but for t. The Dutch ones, in $0, are in no list at hand.
    frequency = title.value("018@", "a")
    frequency = frequency if re.fullmatch("[a-kmqsuwz]", frequency) else "|"
    alphabet = "|" if title.peek("026@") else " "
    nature = f"{whole_work}|||{_government(title)}{_conference(title)}"
    return f"{frequency}| {kind} {_form_of_item(title)}{nature}   {alphabet}0"


def _material_positions(title: TitleData, record: Record) -> str:
    """Return 008/18-34."""
    government = _government(title)
    match record.material:
        case "continuing":
            return _continuing_positions(title, "m" if title.level == "d" else "p")
        case "visual":
            is_moving = title.form == "B" or record.leader[6] == "g"
            time, technique = ("---", "u") if is_moving else ("nnn", "n")
            item = _form_of_item(title, reproduced=("034Q", "037A"))
            kind = "v" if title.value("002D", "b") == "v" else "|"
            return f"{time} |     {government}{item}   {kind}{technique}"
        case "music":
            item = _form_of_item(title)
            return f"|||u|{item}      n  u " if record.leader[6] == "c" else f"||nn|{item}         n "
        case "computer":
            return f"        u {government}      "
        case "maps":
            return f"|||||| |  {government}{_form_of_item(title)} |   "
    return _book_positions(title)


def _book_positions(title: TitleData) -> str:
    item = _form_of_item(title, reproduced=("034Q", "034K", "037A"), is_book=True)
    is_thesis = title.peek("037C") or re.search("proefschr|dissertat|academische diss", title.text("037A"))
    festschrift = _is_type(title, "Fb") or "festschrift" in title.text("013D")
    # Only the Dutch dialect says what a book contains.
    index = "1" if _is_type(title, "Bf", "014@") else "0" if title.peek("014@") else "|"
    contents = "m   " if is_thesis else "||||"
    return f"|||||{item}{contents}{_government(title)}{_conference(title)}{festschrift:d}{index} ||"
