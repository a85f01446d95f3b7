"""Rules for the edition, and for who published, where and when."""

import re
from collections.abc import Iterator
from functools import lru_cache

from marc2rdf.mapping.common.codes import code, code_or_text, scope
from marc2rdf.mapping.common.dates import edtf
from marc2rdf.mapping.common.text_rule import text
from marc2rdf.mapping.engine.rule import rule, rule_in_context
from marc2rdf.marc.dates import coded_day, coded_year
from marc2rdf.marc.punctuation import each, joined, sentence, trim
from marc2rdf.marc.record import Field, Record
from marc2rdf.rdf.values import INSTANCE, WORK, Statement, Typed, Value, labelled, part

_ACTIVITIES = {"0": "Production", "2": "Distribution", "3": "Manufacture"}
# The subfields for place, agent and date. 261 and 262 are the imprints of films and sound before AACR2.
_SUBFIELDS = {"261": ("f", "abe", "d")}
_YEAR = re.compile(r"(?<![0-9])(1[4-9][0-9]{2}|20[0-9]{2})(?![0-9])")
_UNKNOWN = re.compile(
    r"\W*(s[./] ?[nlfdea]|n\. ?[dp]|sin (lugar|nombre|fecha|editor(ial)?|datos?)( de \w+)?)\W*\Z", re.I
)
_NOT_IDENTIFIED = re.compile(r" (not identified|no identificad[oa])\W*\Z")
_STATUS = {"c": "current", "d": "ceased"}

text("250ab", INSTANCE, "editionStatement", "$a 2a ed. / $b rev. por Ana Paz. → 2a ed. / rev. por Ana Paz")
text("251a", WORK, "version", "$a Borrador → Borrador", apart=True)
text("263a", INSTANCE, "bflc_projectedProvisionDate", "$a 202503 → 202503")
text("265a", INSTANCE, "acquisitionSource AcquisitionSource", "$a Casilla 12, Salta → Casilla 12, Salta")
text("350a", INSTANCE, "acquisitionTerms", "$a Gratuito → Gratuito", apart=True)


@rule_in_context("260 261 262 264")
def imprint(field: Field, record: Record) -> Iterator[Statement]:
    """One activity for each statement. The main one also has the 008's date and country, and a plain year.

    008 850101s1948####ag############000#0#spa#d
    260 ## $a [S.l.] : $b Losada S.A., $c [1948]
    → instance provisionActivity/bflc_simplePlace =
    → instance provisionActivity/bflc_simpleAgent = Losada S.A.
    → instance provisionActivity/bflc_simpleDate = [1948]
    → instance provisionActivity/m_year = 1948
    → instance provisionActivity/place = countries/ag
    """
    if field.tag == "264" and field.ind2 == "4":
        yield INSTANCE, "copyrightDate", [date.lstrip("©℗cp ") for date in each(field, "c")]
        return
    activity = _ACTIVITIES.get(field.ind2, "Publication") if field.tag == "264" else "Publication"
    subfields = _SUBFIELDS.get(field.tag, ("a", "b", "c"))
    properties = _transcribed(field, *subfields) | scope(field)
    if field is main_statement(record):
        properties |= _coded_properties(record, field)
    if field.ind1 == "3" and not properties.get("status"):
        properties["status"] = code("mstatus", "current")
    yield INSTANCE, "provisionActivity", part(f"ProvisionActivity {activity}", **properties)
    yield INSTANCE, f"{activity.lower()}Statement", joined(field, "".join(subfields))
    if field.tag == "260" and field.has("defg"):
        printing = Field(
            "260", subfields=[(found, trim(value).strip("()")) for found, value in field.only("efg")]
        )
        manufacture = _transcribed(printing, "e", "f", "g")
        yield INSTANCE, "provisionActivity", part("ProvisionActivity Manufacture", **manufacture)
        yield INSTANCE, "manufactureStatement", joined(field, "efg").removeprefix("(").removesuffix(")")
        yield INSTANCE, "identifiedBy", [part("PublisherNumber", value=number) for number in each(field, "d")]


@rule_in_context("LDR")
def coded_dates(_: Field, record: Record) -> Iterator[Statement]:
    """008/06-17 where there is no statement, and the second date where it is of another event.

    008 850101t192u1919ag############000#0#spa#d
    → instance provisionActivity/date = 192X
    → instance provisionActivity/m_year =
    → instance copyrightDate = 1919
    """
    coded = record.coded
    if not main_statement(record):
        activity = "Production" if coded[6] in "ik" else "Publication"
        yield (
            INSTANCE,
            "provisionActivity",
            part(f"ProvisionActivity {activity}", **_coded_properties(record, None)),
        )
    if coded[6] in "prt" and (second := edtf(coded_year(coded[11:15]))):
        if coded[6] == "p":
            yield INSTANCE, "provisionActivity", part("ProvisionActivity Production", date=second)
        elif coded[6] == "r":
            yield WORK, "originDate", second
        elif not any(field.ind2 == "4" for field in record.get("264")):
            yield INSTANCE, "copyrightDate", second


@rule("037")
def acquisition(field: Field) -> Iterator[Statement]:
    """Where it can be had, and on what terms.

    037 ## $a 12-345 $b Eudeba $c 10 USD
    → instance acquisitionSource/identifiedBy/value = 12-345
    """
    supplier = part(
        "AcquisitionSource",
        label=joined(field, "b"),
        identifiedBy=part("StockNumber", value=joined(field, "a")),
        acquisitionTerms=each(field, "c"),
        note=labelled("Note", each(field, "fgn")),
        **scope(field),
    )
    yield INSTANCE, "acquisitionSource", supplier


@rule("310 321")
def frequency(field: Field) -> Iterator[Statement]:
    """The current frequency, and former ones.

    321 ## $a Mensual, $b 1931-1950
    → instance frequency/label = Mensual
    → instance frequency/status = mstatus/former
    """
    status = code("mstatus", "current" if field.tag == "310" else "former")
    yield (
        INSTANCE,
        "frequency",
        labelled("Frequency", joined(field, "a"), date=each(field, "b"), status=status),
    )


@rule("362")
def numbering(field: Field) -> Iterator[Statement]:
    """The first and the last issue, where the style is formatted and one hyphen parts them; else a note.

    362 0# $a Año 1, no. 1 (1931-1932)-no. 371 (1992).
    → instance firstIssue = Año 1, no. 1 (1931-1932)
    → instance lastIssue = no. 371 (1992)
    """
    whole = sentence(field, "a")
    outside_brackets = re.sub(r"\([^()]*\)", lambda found: "_" * len(found[0]), whole)
    if field.ind1 == "0" and outside_brackets.count("-") == 1:
        hyphen = outside_brackets.index("-")
        yield INSTANCE, "firstIssue", trim(whole[:hyphen])
        yield INSTANCE, "lastIssue", trim(whole[hyphen + 1 :])
    else:
        yield INSTANCE, "note", labelled("Note", whole, type=code("mnotetype", "number"))


def main_statement(record: Record) -> Field | None:
    """Return the statement that the 008 codes: the first of publication, else the first of any activity."""
    other = None
    for field in record.fields:
        if "260" <= field.tag <= "264" and field.tag != "263":
            if field.tag != "264" or field.ind2 == "1":
                return field
            other = other or (field if field.ind2 != "4" else None)
    return other


def year(record: Record, statement: Field | None) -> int | None:
    """Return the year of publication: from the 008, else from the main statement."""
    coded = record.coded
    first = coded[7:11]
    if first.isascii() and first.isdigit() and "0000" < first < "2200" and coded[6] != "b":
        return int(first)
    match = (
        _YEAR.search(" ".join(statement.values("d" if statement.tag == "261" else "c")))
        if statement
        else None
    )
    return int(match[1]) if match else None


def _transcribed(field: Field, place: str, agent: str, date: str) -> dict[str, Value]:
    """Return the places, agents and dates of an imprint, from the subfields with these codes."""
    places, agents, dates = [], [], []
    for subfield, given in field.subfields:
        if subfield == date:
            dates.append(_transcribed_value(given, is_date=True))
        elif subfield == place:
            places.append(_transcribed_value(given))
        elif subfield in agent:
            agents.append(_transcribed_value(given))
    return {"bflc_simplePlace": places, "bflc_simpleAgent": agents, "bflc_simpleDate": dates}


@lru_cache(maxsize=1 << 14)
def _transcribed_value(given: str, is_date: bool = False) -> str:
    """Return a place, a name or a date as transcribed; "" for "s.l.", "s.n." and the like.

    A date keeps the brackets that mark it as inferred.
    """
    value = trim(given)
    if _UNKNOWN.match(value) or _NOT_IDENTIFIED.search(value):
        return ""
    is_enclosed = value[:1] == "[" and value[-1] == "]" and value.count("[") == 1
    is_unbalanced = value.count("[") != value.count("]")
    return trim(value.strip("[] ")) if is_unbalanced or (is_enclosed and not is_date) else value


def _coded_properties(record: Record, statement: Field | None) -> dict[str, Value]:
    """Return the date, year, places and status that the 008 and 044 give to the main activity."""
    countries = [value for field in record.get("044") for value in field.values("a")]
    return _date_and_places(record.coded[6:18], year(record, statement), *countries)


@lru_cache(maxsize=1 << 12)
def _date_and_places(positions: str, plain: int | None, *countries: str) -> dict[str, Value]:
    """Return the properties for 008/06-17, the plain year and the countries in 044."""
    places: list[Value] = [code("countries", positions[9:])]
    places += [code_or_text("countries", country, "Place") for country in map(trim, countries) if country]
    kind = positions[0]
    return {
        "date": edtf(
            _date(kind, coded_year(positions[1:5]), positions[5:9]) or (f"{plain:04}" if plain else "")
        ),
        "m_year": Typed(str(plain), "xsd_integer") if plain else None,
        "place": places,
        "status": code("mstatus", _STATUS.get(kind)),
    }


def _date(kind: str, first: str, second: str) -> str:
    """Return the two dates of an 008 as one EDTF date or interval, by the type of date in 008/06."""
    if not first or kind == "b":
        return ""
    if kind == "e":
        return coded_day(first + second.strip()) or first
    if kind not in "cdikmqu":
        return first
    if second in ("9999", "uuuu"):
        return f"{first}/{'..' if second == '9999' else 'XXXX'}"
    if not (last := coded_year(second)) or last.replace("X", "9") < first.replace("X", "0"):
        return first
    return f"{first}~/{last}~" if kind == "q" and "X" not in first + last else f"{first}/{last}"
