"""Recognizes places by their German names, for exports that do not give a GND heading's type."""

from functools import cache

from marc2rdf.formats.tables import format_table


def is_place(name: str) -> bool:
    """Return whether a name is that of a known place.

    A name of two parts, such as Stuttgart-Hohenheim, is not tried, since many topics have that form too.
    """
    return name in _places()


@cache
def _places() -> frozenset[str]:
    """Return the countries, regions and time-zone cities in Babel's CLDR data, and the table's own."""
    from babel import Locale

    german = Locale("de")
    names = {name for code, name in german.territories.items() if code not in ("EU", "EZ", "UN", "ZZ", "001")}
    names |= {zone["city"] for zone in german.time_zones.values() if "city" in zone}
    return frozenset(
        names - {"Unbekannt", "Unbekannter Ort"} | {row["name"] for row in format_table("pica", "places")}
    )
