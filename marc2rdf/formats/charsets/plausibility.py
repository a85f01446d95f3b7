"""Scores a reading of some bytes by how much its words look like words.

Every legacy encoding decodes almost anything, so only the letters that come out tell them apart: the bytes
of "Pérez" in Latin-1 are "Přez" in MARC-8, and those of "André" in MARC-8 are "Andrâe" in Latin-1.
"""

import re
import unicodedata

_COMMON = "áéíóúñüàèâêôäöçãõå"
_KNOWN = "ìòùîûëïøæœßýčšžćłőűřěňśźżńąęăşţșțğıđāīūēōǣḥṣṭḍẓṛṇṃṅḷėʻʼʹʺ"
_WEIGHTS = {
    **dict.fromkeys(_KNOWN + _KNOWN.upper() + "İ\ufe20\ufe21®℗„…•·§±×½¼¾²³µ´\x98\x9c", 1.0),
    **dict.fromkeys("¡¿ºª°©«»“”‘’–—€£", 1.5),
    **dict.fromkeys(_COMMON + _COMMON.upper(), 2.0),
    **dict.fromkeys("♭♯æÆ", 0.5),
    **dict.fromkeys("ÿþðÞÐƒ", -1.0),
    "\xa0": 0.3,
    "\ufffd": -3.0,
}
_VOWEL = "aeiouyáéíóúàèâêôãõäëïöü"
_LETTER = r"[^\W\d_ºªµ½¼¾²³ʹʺ]"
_UNLIKELY_SPELLINGS = (
    # A MARC-8 accent read as a letter, before the vowel that it belongs to.
    "[âåè][aeiou]|ê[aiu]|áa|áe(?![zn])|oáu|äo|[aeiou]än[aeiou]|ã[aiu]|ã[eo](?![sz]|$)|[aeo]é[szc]",
    # A letter read as a MARC-8 accent, on the consonant that follows it.
    f"èn?z|(?<=[^{_VOWEL}0-9])ñ|ñ(?![{_VOWEL}])|(?<=[bcdfgjlmnqrsvxz])[čšžřňě]|[šžčřň](?=[čšžřň])",
    "\ufe20(?!.{1,3}\ufe21)|^[^\ufe20]*\ufe21",
    "ç(?![aouãõáóúâôûàiıel]|$)|[aeiou]æ[aeiou]|õ(?!e)",
    # Letters that are no word alone or among digits, and signs inside a word.
    rf"^(?![àáéèóôå]){_LETTER}$|^\d+{_LETTER}(?=\d|$)|^(?![a-z]){_LETTER}\d",
    f"(?<={_LETTER})[®℗“”‘½¼¾²³°ºª•»\x98\x9c](?={_LETTER})|^[²³ºª°®”»½¼¾](?={_LETTER}{{2}})",
    f"(?<={_LETTER})[¡¿©«„€£§±×]|^[©£§±×](?=[a-z])|(?<![a-g])[♭♯]",
)
_UNLIKELY = re.compile("|".join(_UNLIKELY_SPELLINGS))


def score(word: str) -> float:
    """Return a score that is above zero if the letters outside ASCII are likely ones, in likely places."""
    word = unicodedata.normalize("NFC", word).rstrip(" ")
    total = -4.0 * len(_UNLIKELY.findall(word.lower()))
    if word.lower().endswith("ão"):
        total += 1.0
    for index, char in enumerate(word):
        if char.isascii():
            continue
        total += _WEIGHTS.get(char, 0.0 if char.isalpha() else -2.0)
        before, after = word[index - 1 : index] if index else "", word[index + 1 : index + 2]
        if char.isupper() and before.isalpha() and (before.islower() or after.islower()):
            total -= 3.0
        elif char.islower() and after.isupper() and char not in "ºª":
            total -= 2.0 if before.isupper() else 3.0  # Old software leaves ñ small among capitals.
    return total
