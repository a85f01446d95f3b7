"""Relator codes and terms, in Spanish and English, as roles."""

import re
from functools import cache, lru_cache

from marc2rdf.mapping.common.codes import code, named, rows
from marc2rdf.marc.filing import fold
from marc2rdf.marc.punctuation import trim
from marc2rdf.marc.record import Field
from marc2rdf.rdf.values import Code, Part, part

_BETWEEN_ROLES = re.compile(r",|;| y | e | and | & | und ")
_QUALIFIER = re.compile(r"(?<=\S) ?\([^()]*\)")
_INCLUSIVE_ENDING = re.compile(r"/a\b|\(a\)")
_MASCULINE = re.compile(r"o\b|(?<=or)\b")


def roles(field: Field, implied: str) -> list[Code | Part]:
    """Return every role in $4 and in the relator terms. A term that is not understood stays as a label."""
    term_code = "j" if field.tag[1:] == "11" else "e"
    if not field.has("4" + term_code):
        return [_role_of_code(implied)]
    coded = [_role_of_code(value) for value in field.values("4") if trim(value)]
    terms = [role for term in field.values(term_code) for role in _roles_of_term(term)]
    has_codes = any(isinstance(role, Code) for role in coded)
    return coded + [role for role in terms if isinstance(role, Code) or not has_codes] or [
        _role_of_code(implied)
    ]


def role_name(role: Code | Part) -> str:
    """Return a role's relator code, or else its text."""
    return role.path[-3:] if isinstance(role, Code) else str(next(iter(role.properties.values())))


@lru_cache(maxsize=1024)
def _role_of_code(value: str) -> Code | Part:
    """Return the role for a $4, which may be a code, an IRI or a term."""
    name = trim(value).removesuffix(".html")
    is_relator = "/" not in name or "/relators/" in name
    found = code("relators", name.rpartition("/")[2]) or _relator(name) if is_relator else None
    return found or part("Role", code=name)


@lru_cache(maxsize=4096)
def _roles_of_term(value: str) -> list[Code | Part]:
    """Return the roles in a relator term, which may list several: "ed. y trad."."""
    plain = _QUALIFIER.sub("", _INCLUSIVE_ENDING.sub("", value))
    if whole := _relator(plain):
        return [whole]
    terms = [trim(term) for term in _BETWEEN_ROLES.split(plain)]
    found = [_relator(term) or part("Role", label=term) for term in terms if term]
    # "Director de arte y diseño" is one unknown term, not two.
    is_unknown = found and not any(isinstance(role, Code) for role in found)
    return [part("Role", label=trim(value))] if is_unknown else found


def _relator(term: str) -> Code | None:
    plain = " ".join(term.replace(".", " ").strip(" ,;:()[]").split())
    return named("relators", plain) or code("relators", _feminine_terms().get(fold(plain)))


@cache
def _feminine_terms() -> dict[str, str]:
    """Return the relator code for the feminine form of each Spanish term."""
    terms = {}
    for row in rows("relators"):
        head, space, rest = fold(row["es"]).partition(" ")
        feminine = _MASCULINE.sub("a", head) + space
        # The rest is a complement ("Directora de arte") or an adjective ("Directora artística").
        if not rest.startswith(("de", "en ")):
            rest = _MASCULINE.sub("a", rest)
        terms[feminine + rest] = row["code"]
    return terms
