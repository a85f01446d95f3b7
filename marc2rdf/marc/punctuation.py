"""The one place where ISBD punctuation and non-filing marks are taken off."""

import re

from marc2rdf.marc.record import Field

_ABBREVIATED = """
    ala approx aprox ariz arq arr assn asoc aum ave avda bros bs ca calif cap cia cía co col colab colo
    comp comps conn coord corp corr dept depto diagrs dir doc dpto dr dra dres ed edic eds esq etc facsim
    facsims fasc figs fla fot fots gral graf grafs gráf gráfs hno hnos il ill illus ilus impr inc ind ing
    inst jr kan lam lams lám láms lic ltd ltda mass mich min minn mons mr mrs nac no nos nro núm núms okla
    op pág págs pbk pbro pcia port ports pp prof pról prov pseud pt pub publ rec ref reimp reimpr rep retr
    rev rúst sec ser seud sr sra sres srta st sta sto supl suppl tenn tex tr trad univ vol vols wash wis
"""
# In lower case these are words, in Spanish or in English.
_ALSO_WORDS = frozenset(("ala", "ave", "cap", "mass", "pub", "ser", "wash"))
_ABBREVIATIONS = frozenset(_ABBREVIATED.split())
_LAST_WORD = re.compile(r"(?:\A|[\s.(\[-])([^\W\d_]+)\.\Z")
_NON_FILING = re.compile("<<([^<>]*)>>|\x98([^\x9c]*)\x9c")
_CLOSING_DASH = re.compile(r"(?:--|(?<![\d?])[ .][-–—])\Z")
_SEPARATORS = " \t\n\xa0,:;/=+"
# Past this many, closing marks are no ISBD punctuation, and taking them off one by one would be slow.
_MOST_MARKS = 8


def trim(text: str) -> str:
    """Return text without its closing punctuation.

    The stop of an initial, an abbreviation or an ellipsis stays.
    """
    if "<<" in text or "\x98" in text:
        text = _NON_FILING.sub(lambda mark: mark[1] or mark[2] or "", text)
    text = text.strip().rstrip(_SEPARATORS)
    if text[-1:] not in ".-–—":
        return text
    marks = 0
    while text[-1:] in ".-–—" and text and marks < _MOST_MARKS:
        if text[-1] == ".":
            if text.endswith("...") or _ends_abbreviated(text):
                break
        elif not _CLOSING_DASH.search(text, max(len(text) - 3, 0)):
            break
        text = text[:-2] if text.endswith("--") else text[:-1]
        text = text.rstrip(_SEPARATORS)
        marks += 1
    return text


def _ends_abbreviated(text: str) -> bool:
    """Return whether the final full stop belongs to an initial or an abbreviation."""
    if not (word := text[-9:-1].rpartition(" ")[2]).isalpha():
        if word[-1:].isdecimal() or not (match := _LAST_WORD.search(text, max(len(text) - 9, 0))):
            return False
        word = match[1]
    return len(word) == 1 or (word.lower() in _ABBREVIATIONS and word not in _ALSO_WORDS)


# Plain loops: every rule calls these, and a comprehension would cost more than the work in it.
def joined(field: Field, codes: str) -> str:
    """Return the subfields with these codes as one text, without its closing punctuation."""
    text = ""
    for code, value in field.subfields:
        if code in codes:
            text += " " + value.strip()
    return text and trim(text)


def each(field: Field, codes: str) -> list[str]:
    """Return the text of each subfield with one of these codes, without its closing punctuation."""
    texts = []
    for code, value in field.subfields:
        if code in codes and (text := trim(value)):
            texts.append(text)
    return texts


def sentence(field: Field, codes: str) -> str:
    """Return the subfields with these codes as the text of a note, which keeps its full stop."""
    return " ".join([value.strip() for code, value in field.subfields if code in codes]).rstrip(" ,:;/")


def whole_title(field: Field) -> str:
    """Return a 245 as it is shown: without its medium and its statement of responsibility."""
    pieces: list[str] = []
    for code, value in field.only("abfghknps"):
        if code == "h":
            # The mark that introduces the next subfield follows the medium.
            value = value[len(value.rstrip(" :;=.,/")) :]
            if pieces and value.strip() == ".":
                pieces[-1] += "."
                continue
        elif code in "bnp" and pieces and pieces[-1][-1] not in ":;=.,/" and value.lstrip()[:1] not in ":;=":
            if code == "b":
                pieces[-1] += " :"
            elif pieces[-1][-1] not in "?!":
                pieces[-1] += "."
        if value := value.strip():
            pieces.append(value)
    return trim(" ".join(pieces))


def non_filing(title: str, indicator: str) -> int:
    """Return how many characters of a title are skipped in filing, by its marks or else by its indicator."""
    if mark := _NON_FILING.match(title):
        article = mark[1] or mark[2] or ""
        return len(article) + 1 if title.startswith(" ", mark.end()) else len(article)
    return int(indicator) if indicator in "0123456789" and indicator else 0
