"""How headings and titles are compared and put in order."""

import re
import unicodedata

_ACCENTS = re.compile("[\u0300-\u036f\ufe20-\ufe23](?<![nN]\u0303)")
# Letters that no accent-stripping takes apart.
_PLAIN = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"})
_WORD = re.compile(r"[^\W_]+")
_LONGEST_SORT_KEY = 120


def fold(text: str) -> str:
    """Return text in lower case with no accents; ñ is a letter. Published IRIs depend on this."""
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFD", text.casefold())))


def plain_letters(text: str) -> str:
    """Return folded text, with letters such as ø and æ in their plain forms too."""
    return text.lower() if text.isascii() else fold(text).translate(_PLAIN)


def sort_key(text: str) -> str:
    """Return the key for Spanish order: accents and punctuation do not count, and ñ follows n."""
    return " ".join(_WORD.findall(plain_letters(text))).replace("ñ", "n\uffff")[:_LONGEST_SORT_KEY]
