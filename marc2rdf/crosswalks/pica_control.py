"""The leader and 005-008 of a PICA+ record, after OCLC's table. A code whose meaning it lacks gives "|"."""

import re
from collections.abc import Iterator
from datetime import datetime

from marc2rdf.crosswalks.marc import country_code
from marc2rdf.crosswalks.pica_fields import Title
from marc2rdf.record import Field, Record

_BY_CONTENT = {
    "txt": "a", "ntm": "c", "prm": "j", "spw": "i", "snd": "i", "cri": "e",
    "tdi": "g", "sti": "k", "cop": "m", "cod": "m", "tdf": "r",
}  # fmt: skip
_BY_FORM = {"B": "g", "G": "j", "H": "t", "I": "k", "K": "e", "M": "c", "S": "m", "V": "r", "Z": "o"}
_LEVELS = {"b": "s", "d": "s", "s": "a"}
_MICROFORMS = {"he": "b", "hb": "a", "hc": "a", "hd": "a", "hj": "a", "hg": "c"}


def leader(title: Title) -> str:
    kind = title.value("002@", "0")
    created, changed = title.value("001A", "0")[-8:], title.value("001B", "0")[-8:]
    status = "d" if title.get("001E") else "n" if created == changed else "c"
    record_type = _BY_FORM.get(kind[:1], "a")
    if kind[:1] not in ("H", "Z"):
        record_type = _BY_CONTENT.get(title.value("002C", "b"), record_type)
    return f"00000{status}{record_type}{_LEVELS.get(kind[1:2], 'm')} a2200000ui 4500"


def control_fields(title: Title, record: Record) -> Iterator[Field]:
    kind = title.value("002@", "0").ljust(2)
    form, level = kind[0], kind[1]
    if changed := _moment(title, "001B") or _moment(title, "001A"):
        yield Field("005", data=f"{changed:%Y%m%d%H%M%S}.0")
    if form not in "AOT" and level == "b":
        yield Field("006", data=f"s{_continuing(title, 'm')}")
    if form == "O":
        yield Field("006", data="m     o  d u      ")
        yield Field("007", data="cr |||||||||||")
    if _is_microform(title):
        carrier = title.value("002E", "b")
        yield Field("007", data=f"{carrier if re.fullmatch('h[a-hjz]', carrier) else 'h|'} ||||||||||")
    if form == "K" or title.value("016H", "a")[1:2] not in ("", "b"):
        yield Field("007", data=f"a| {'c' if 'kleur' in title.text('034M') else '|'}u|un")
    created = _moment(title, "001A")
    country = re.sub("^X[A-Z]-", "", title.value("019@", "a"))[:2]
    language = title.value("010@", "a")
    parts = (
        f"{created:%y%m%d}" if created else "000000",
        _dates(title, record.leader[7] in "bis"),
        (country_code(country) or "xx").ljust(3),
        _material(title, record, form),
        language if re.fullmatch("[a-z]{3}", language) else "|||",
    )
    yield Field("008", data="".join(parts) + " d")


def _moment(title: Title, tag: str) -> datetime | None:
    """None for day 00, which means never."""
    time = title.value(tag, "t")[:8] or "00:00:00"
    try:
        return datetime.strptime(f"{title.value(tag, '0')[-8:]} {time}", "%d-%m-%y %H:%M:%S")
    except ValueError:
        return None


def _years(text: str) -> list[str]:
    return [re.sub("[Xx]", "u", year) for year in re.findall("[0-9][0-9Xx]{3}", text)]


def _dates(title: Title, is_continuing: bool) -> str:
    """008/06-14."""
    tag = "011@" if title.get("011@") else "011A"
    start, end, original = (_years(title.value(tag, code)) for code in "abe")
    written = title.value(tag, "n")
    years = _years(written)
    first = [*start, *years, "uuuu"][0]
    if is_continuing:
        if closing := end or _years(" ".join(re.findall(r"- ?[0-9]{2}[0-9X]{2}", written))):
            return f"d{first}{closing[0]}"
        return f"u{first}uuuu" if "u" in first and not written else f"c{first}9999"
    if original:
        return f"r{first}{original[0]}"
    if end:
        return f"m{first}{end[0]}"
    if not start:
        if re.fullmatch("(0[0-9]|1[0-2])[0-9]{2}", written):
            return f"euuuu{written}"
        if re.search("tussen|between|zwischen|entre", written):
            return f"q{first}{[*years[1:], 'uuuu'][0]}"
        if re.search(r"\.\.\.|-\Z|-[0-9]{4}", written):
            return f"m{first}{[*years[1:], '9999'][0]}"
    return "nuuuuuuuu" if first == "uuuu" else f"s{first}    "


def _is_microform(title: Title) -> bool:
    is_described = title.value("002@", "0")[:1] == "B" and "micro" in title.value("021A", "n").lower()
    return is_described or title.value("002D", "b") == "h" or title.text("002D") == "microform"


def _form_of_item(title: Title) -> str:
    if _is_microform(title):
        return _MICROFORMS.get(title.value("002E", "b"), "b" if "fiche" in title.text("002E") else "|")
    if electronic := {"O": "o", "S": "q"}.get(title.value("002@", "0")[:1]):
        return electronic
    if re.search(r"(?<!af)fiche", title.text("034Q", "034K")) or "microfiche" in title.text("037A"):
        return "b"
    # In a general note, "film" alone is mostly what the book is about.
    if "film" in title.text("034Q") or "microfilm" in title.text("037A"):
        return "a"
    if re.search("large print|grote letter", title.text("034D", "037A", "020A", "032@")):
        return "d"
    return "|" if title.get("012@", "016E") else " "


def _is_type(title: Title, prefix: str, tag: str = "013@") -> bool:
    return any(code.startswith(prefix) for code in title.values(tag, "0"))


def _government(title: Title) -> str:
    return "o" if _is_type(title, "C") else "|"


def _conference(title: Title) -> str:
    return "1" if _is_type(title, "Fa") or title.get("030F") else "|"


def _continuing(title: Title, kind: str) -> str:
    frequency = title.value("018@", "a")
    frequency = frequency if re.fullmatch("[a-kmqstuwz]", frequency) else "|"
    return f"{frequency}| {kind} {_form_of_item(title)} |||{_government(title)}{_conference(title)}   |0"


def _material(title: Title, record: Record, form: str) -> str:
    """008/18-34."""
    item, government = _form_of_item(title), _government(title)
    match record.material:
        case "continuing":
            return _continuing(title, "m" if title.value("002@", "0")[1:2] == "d" else "p")
        case "visual":
            time, technique = ("---", "u") if form == "B" else ("nnn", "n")
            return f"{time} |     {government}{item}   |{technique}"
        case "music":
            return f"|||u|{item}      n  u " if form == "M" else f"||nn|{item}         n "
        case "computer":
            return f"     {item}  u {government}      "
        case "maps":
            return f"|||||| |  {government}{item} |   "
    is_thesis = title.get("037C") or re.search("proefschr|dissertat|academische diss", title.text("037A"))
    festschrift, index = (
        "1" if each else "|" for each in (_is_type(title, "Fb"), _is_type(title, "Bf", "014@"))
    )
    return (
        f"|||||{item}{'m   ' if is_thesis else '||||'}{government}{_conference(title)}{festschrift}{index} ||"
    )
