"""MARC's codes of countries and languages, from ISO's codes or from names as cataloguers type them."""

import re
import unicodedata
from functools import cache

from marc2rdf.vocab import table

_NAMED_IN = ("de", "fr", "pt", "en", "es")
# Names that CLDR, which Babel carries, does not give, with the ISO code of the country.
_OTHER_COUNTRY_NAMES = {
    "US": ("EEUU", "EUA", "USA", "Estados Unidos de América", "United States of America"),
    "GB": ("UK", "Gran Bretaña", "Great Britain", "Großbritannien"),
    "NL": ("Holanda", "Holland"),
    "NZ": ("Nueva Zelandia",),
    "MX": ("Méjico",),
    "CZ": ("República Checa", "Czech Republic"),
}
_WITHOUT_ISO_CODE = {
    "inglaterra": "enk",
    "england": "enk",
    "escocia": "stk",
    "scotland": "stk",
    "gales": "wlk",
    "antillasneerlandesas": "na",
}
# The Dutch shared catalogue has codes of its own for Dutch and German.
_OTHER_LANGUAGE_NAMES = {
    "castellano": "spa",
    "esp": "spa",
    "ing": "eng",
    "holandes": "dut",
    "ned": "dut",
    "dui": "ger",
}


def country_code(given: str) -> str:
    """Return MARC's code for an ISO 3166 code or a name; "" if there is none."""
    return _countries().get(folded(given), "")


def spanish_country_name(given: str) -> str:
    """Return the Spanish name for an ISO 3166 code. Anything longer is a name already."""
    from babel import Locale

    return str(Locale("es").territories.get(given.upper(), "")) if len(given) == 2 else given


def language_code(given: str) -> str:
    """Return MARC's code for an ISO 639 code or a name; "" if there is none."""
    return _languages().get(folded(given), "")


def folded(text: str) -> str:
    """Return only the letters of a text, in lower case and without accents."""
    return re.sub("[^a-z]", "", unicodedata.normalize("NFD", text.casefold()))


@cache
def _countries() -> dict[str, str]:
    from babel import Locale

    codes = {row["iso"]: row["marc"] for row in table("iso-countries")}
    names = [(Locale(language).territories.get(iso, iso), iso) for language in _NAMED_IN for iso in codes]
    names += [(name, iso) for iso, others in _OTHER_COUNTRY_NAMES.items() for name in others]
    return {
        folded(name): codes[iso] for name, iso in (*names, *zip(codes, codes, strict=True))
    } | _WITHOUT_ISO_CODE


@cache
def _languages() -> dict[str, str]:
    from babel import Locale

    codes = {row["iso"]: row["marc"] for row in table("iso-languages")}
    names = {
        folded(Locale(language).languages.get(iso, iso)): marc
        for language in _NAMED_IN
        for iso, marc in codes.items()
    }
    names |= {folded(row[key]): row["code"] for key in ("en", "es", "code") for row in table("languages")}
    return names | codes | {marc: marc for marc in codes.values()} | _OTHER_LANGUAGE_NAMES
