"""Code lists: languages, roles and the other values that id.loc.gov names."""

import re
from functools import cache, lru_cache

from marc2rdf.language import Text
from marc2rdf.mapping.keys import fold
from marc2rdf.mapping.punctuation import trim
from marc2rdf.mapping.rules import Code, Part, Value, part
from marc2rdf.record import Field
from marc2rdf.vocab import table

_WELL_FORMED = re.compile("[a-z0-9][a-z0-9-]*")
_BETWEEN_ROLES = re.compile(r",|;| y | e | and | & ")


def code(scheme: str, value: str | None) -> Code | None:
    """None where the value cannot be a code."""
    value = (value or "").strip(" .").lower()
    if not _WELL_FORMED.fullmatch(value):
        return None
    return Code(
        f"{scheme}/{value}", labels(scheme).get(value) if scheme in ("languages", "relators") else None
    )


def languages(value: str) -> list[Value]:
    """Old records run codes together: `engger`."""
    value = value.strip(" .").lower()
    found = (value[index : index + 3] for index in range(0, len(value), 3) if len(value) % 3 == 0)
    return [code("languages", each) for each in found if each in labels("languages")]


def roles(field: Field, term_code: str) -> list[Code | Part]:
    found: list[Code | Part] = []
    for value in field.values("4"):
        name = value.strip(" ./").rpartition("/")[2]
        if len(name) == 3 and (role := code("relators", name)):
            found.append(role)
    for value in field.values(term_code):
        found += [role for role in _roles_named(value) if isinstance(role, Code) or not found]
    return found or [Code("relators/ctb", labels("relators")["ctb"])]


@lru_cache(maxsize=4096)
def _roles_named(value: str) -> list[Code | Part]:
    terms = [trim(term.partition("(")[0]) for term in _BETWEEN_ROLES.split(value)]
    return [_role_terms().get(fold(term).rstrip(".")) or part("Role", label=term) for term in terms if term]


@cache
def _role_terms() -> dict[str, Code]:
    return {
        fold(form): Code(f"relators/{row['code']}", Text(row["en"], row["es"]))
        for row in table("relators")
        for form in (row["en"], row["es"], *row["other_forms"].split(";"))
    }


@cache
def labels(scheme: str) -> dict[str, Text]:
    return {row["code"]: Text(row["en"], row["es"]) for row in table(scheme)}
