"""Tells places by their German names, for exports that do not give a GND heading's type."""

from functools import cache

from marc2rdf.formats.tables import format_table


def is_place(name: str) -> bool:
    """A name of two parts, such as Stuttgart-Hohenheim, is not tried: so is many a topic."""
    return name in _places()


@cache
def _places() -> frozenset[str]:
    """The countries, regions and time-zone cities in CLDR, which Babel carries, and the table's own."""
    from babel import Locale

    german = Locale("de")
    names = {name for code, name in german.territories.items() if code not in ("EU", "EZ", "UN", "ZZ", "001")}
    names |= {zone["city"] for zone in german.time_zones.values() if "city" in zone}
    return frozenset(
        names - {"Unbekannt", "Unbekannter Ort"} | {row["name"] for row in format_table("pica", "places")}
    )
