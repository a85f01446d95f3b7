"""The one place where ISBD punctuation and non-filing marks are taken off."""

import re

from marc2rdf.record import Field

_ABBREVIATED = (
    "aum ca cia cía co col comp corp corr dept dr dra ed eds etc hnos il ill illus inc ing jr lic ltd ltda "
    "min no nro núm pág págs pp prof pseud ref reimp rev seud sr sra sres st tr trad univ vol vols"
)
_ABBREVIATIONS = frozenset(_ABBREVIATED.split())
_LAST_WORD = re.compile(r"(?:\A|[\s.(\[-])([^\W\d_]+)\.\Z")
_NON_FILING = re.compile("<<([^<>]*)>>|\x98([^\x9c]*)\x9c")


def trim(text: str) -> str:
    """Without the closing punctuation. The stop of an initial, an abbreviation or an ellipsis stays."""
    if "<<" in text or "\x98" in text:
        text = _NON_FILING.sub(lambda mark: mark[1] or mark[2] or "", text)
    text = text.strip().rstrip(" \t\n,:;/=+")
    if text[-1:] != "." or text.endswith("..."):
        return text
    word = _LAST_WORD.search(text, max(len(text) - 8, 0))
    if word and (len(word[1]) == 1 or word[1].lower() in _ABBREVIATIONS):
        return text
    return trim(text.rstrip(". "))


def joined(field: Field, codes: str) -> str:
    return trim(" ".join([value.strip() for value in field.values(codes)]))


def each(field: Field, codes: str) -> list[str]:
    return [text for value in field.values(codes) if (text := trim(value))]


def non_filing(title: str, indicator: str) -> int:
    """How many characters of a title are skipped in filing, by its marks or else by its indicator."""
    if mark := _NON_FILING.match(title):
        return len(mark[1] or mark[2] or "") + (title[mark.end() : mark.end() + 1] == " ")
    return int(indicator) if indicator in "0123456789" else 0
