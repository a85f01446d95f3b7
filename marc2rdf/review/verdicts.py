"""Turns the rows that a librarian filled into decisions, and says what is wrong with the others."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations

from marc2rdf.catalog import PublicEntity, View
from marc2rdf.errors import InputError
from marc2rdf.i18n import Text
from marc2rdf.linking.decisions import Decision, Verdict
from marc2rdf.linking.kinds import KINDS
from marc2rdf.marc.filing import fold
from marc2rdf.rdf.iris import entity_kind
from marc2rdf.review.personal_names import dates_conflict, personal_name
from marc2rdf.review.registry import is_outside, review_of
from marc2rdf.review.sheet_reading import FilledRow
from marc2rdf.review.things import is_authority, present, side_of

_SPELLINGS: dict[Verdict, str] = {
    "same": "same, the same, yes, igual, iguales, mismo, misma, mismos, mismas, "
    "el mismo, la misma, lo mismo, si",
    "different": "different, not the same, no, distinto, distinta, distintos, distintas, "
    "diferente, diferentes",
    "undecided": "undecided, sin decidir",
}
_VERDICTS = {word: verdict for verdict, words in _SPELLINGS.items() for word in words.split(", ")}
_LONGEST_QUOTED = 200
_AT = Text("{place}: {cause}", "{place}: {cause}")
_UNKNOWN_VERDICT = Text(
    "“{text}” is not a verdict. Write same, different or undecided, or leave it blank.",
    "«{text}» no es un veredicto. Escriba igual, distinto o sin decidir, o déjelo en blanco.",
)
_EMPTY = Text(
    "it has a verdict, and nothing in column {column}.", "tiene veredicto, y nada en la columna {column}."
)
_NOT_AN_IRI = Text(
    "“{text}”, in column {column}, is not the IRI of a record, a work or a heading.",
    "«{text}», en la columna {column}, no es el IRI de un registro, una obra ni un encabezamiento.",
)
_NOT_OURS = Text(
    "neither a nor b is an IRI of this catalogue, whose IRIs start with {base}",
    "ni a ni b es un IRI de este catálogo, cuyos IRI empiezan por {base}",
)
_NOT_THERE = Text("the catalogue does not have {iri}", "el catálogo no tiene {iri}")
_ITSELF = Text("a and b are the same IRI.", "a y b son el mismo IRI.")
_TWO_KINDS = Text("a and b are of different kinds: {a} and {b}.", "a y b son de distinto tipo: {a} y {b}.")
_NOT_LINKED = Text(
    "only a person, a body or a subject can be paired with an outside IRI such as {iri}",
    "solo una persona, una entidad o una materia puede formar par con un IRI externo como {iri}",
)
_NO_EDITIONS = Text(
    "{iri} is a series or a cited title, with no editions to gather.",
    "{iri} es una serie o un título citado, sin ediciones que reunir.",
)
_TWO_AUTHORITIES = Text(
    "both have an authority record. Merge those in the library's system, and load them again.",
    "ambos tienen registro de autoridad. Fusiónelos en el sistema de la biblioteca y vuelva a cargarlos.",
)
_CONTRADICTED = Text(
    "this pair has another verdict in {other}. Neither is applied.",
    "este par tiene otro veredicto en {other}. No se aplica ninguno.",
)
_EARLIER = Text("The earlier decision on {a} and {b}", "La decisión anterior sobre {a} y {b}")
_STILL_APART = Text(
    "the verdict is kept, but they are apart: to join them would go against a verdict of different, or "
    "would join two authorities. See `marc2rdf review {review} --decided`.",
    "el veredicto se guarda, pero quedan separados: unirlos iría contra un veredicto de distinto, o uniría "
    "dos autoridades. Vea `marc2rdf review {review} --decided`.",
)
_STILL_ONE = Text(
    "the verdict is kept, but they stay one: another verdict or an authority joins them. "
    "See `marc2rdf review {review} --decided`.",
    "el veredicto se guarda, pero siguen unidos por otro veredicto o por una autoridad. "
    "Vea `marc2rdf review {review} --decided`.",
)
_DATES_CONFLICT = Text(
    "“{one}” and “{other}” are now one person, though their dates differ. If that was not meant, run "
    "`marc2rdf undo`.",
    "«{one}» y «{other}» son ahora una sola persona, aunque sus fechas difieren. Si no era la intención, "
    "ejecute `marc2rdf undo`.",
)


@dataclass
class Verdicts:
    """What a file asks for: each decision with the place of its row, and a message for each bad row."""

    decisions: dict[Decision, Text] = field(default_factory=dict)
    problems: list[Text] = field(default_factory=list)


def read_verdicts(rows: Iterable[FilledRow], view: View) -> Verdicts:
    reader = _RowReader(view)
    problems: dict[int, Text] = {}
    by_pair: dict[frozenset[str], list[tuple[int, Text, Decision]]] = {}
    for position, row in enumerate(rows):
        try:
            decision = reader.decision(row)
        except InputError as error:
            problems[position] = _AT.format(place=row.place, cause=error.text)
        else:
            by_pair.setdefault(frozenset(decision.pair), []).append((position, row.place, decision))
    verdicts = Verdicts()
    for given in by_pair.values():
        places = {decision.verdict: place for _, place, decision in given}
        if len(places) == 1:
            _, place, decision = given[0]
            verdicts.decisions[decision] = place
            continue
        for position, place, decision in given:
            other = next(place for verdict, place in places.items() if verdict != decision.verdict)
            problems[position] = _AT.format(place=place, cause=_CONTRADICTED.format(other=other))
    verdicts.problems = [problems[position] for position in sorted(problems)]
    return verdicts


def overruled(view: View) -> set[Decision]:
    """Return the decisions that others keep from having effect, as when a = b, b = c and a ≠ c."""
    found = set()
    for decision in view.decisions():
        is_same = decision.verdict == "same"
        # A Hub that is parted from one of its two editions may lead to either, so that cannot be checked.
        if decision.is_on_entities or (decision.is_on_works and is_same):
            a, b = present(decision.a, view), present(decision.b, view)
            if a and b and (a == b) != is_same:
                found.add(decision)
    return found


def without_effect(verdicts: Verdicts, overruled_before: set[Decision], view: View) -> Iterator[Text]:
    """Yield a message for each row of the file that is overruled, and each earlier decision that now is."""
    places = {frozenset(each.pair): place for each, place in verdicts.decisions.items()}
    for decision in sorted(overruled(view)):
        a, b, verdict, _ = decision
        cause = (_STILL_APART if verdict == "same" else _STILL_ONE).format(review=review_of(a, b))
        if place := places.get(frozenset((a, b))):
            yield _AT.format(place=place, cause=cause)
        elif decision not in overruled_before:
            base = view.iris.base
            yield _AT.format(place=_EARLIER.format(a=base + a, b=base + b), cause=cause)


def conflicting_dates(verdicts: Verdicts, view: View) -> Iterator[Text]:
    """Yield a message for each person whom the file's verdicts have made of headings with other dates."""
    labels: dict[str | None, set[str]] = {}
    for decision in view.decisions():
        if decision.verdict == "same" and decision.is_on_entities:
            for path, side in decision.named_sides:
                labels.setdefault(present(path, view), set()).add(side.label)
    for decision, place in verdicts.decisions.items():
        person = present(decision.a, view) if decision.verdict == "same" and decision.is_on_entities else None
        entity = view.entity(person) if person else None
        if isinstance(entity, PublicEntity) and entity.heading.type == "Person":
            for one, other in combinations(sorted(labels.pop(person, ())), 2):
                if dates_conflict(personal_name(one), personal_name(other)):
                    yield _AT.format(place=place, cause=_DATES_CONFLICT.format(one=one, other=other))


class _RowReader:
    def __init__(self, view: View) -> None:
        self._view, self._base = view, view.iris.base
        decisions = view.decisions()
        self._decided = {frozenset(each.pair) for each in decisions}
        self._merged = {
            side
            for each in decisions
            if each.verdict == "same" and not is_outside(each.b)
            for side in each.pair
        }

    def decision(self, row: FilledRow) -> Decision:
        """Return the decision that a row asks for, or raise an InputError with the cause."""
        if not (verdict := _VERDICTS.get(fold(row.verdict).strip(" .!'\"“”«»"))):
            raise InputError(_UNKNOWN_VERDICT.format(text=row.verdict[:_LONGEST_QUOTED]))
        a, b = sorted((self._side(row.a, "a"), self._side(row.b, "b")), key=is_outside)
        # Its sides may have moved or gone since, even because of it.
        if frozenset((a, b)) in self._decided:
            return Decision(a, b, verdict)
        self._check_kinds(a, b)
        meant_a, meant_b = (self._meant(side, verdict) for side in (a, b))
        if frozenset((meant_a, meant_b)) in self._decided:
            return Decision(meant_a, meant_b, verdict)
        if (meant_a, meant_b) != (a, b) and present(a, self._view) == present(b, self._view):
            # `different` parts a heading from where it now leads. `same` is already so, and needs no keeping.
            return Decision(a, b, "undecided" if verdict == "same" else verdict)
        if verdict == "same" and is_authority(meant_a, self._view) and is_authority(meant_b, self._view):
            raise InputError(_TWO_AUTHORITIES)
        return Decision(meant_a, meant_b, verdict)

    def _side(self, text: str, column: str) -> str:
        if not text:
            raise InputError(_EMPTY.format(column=column))
        if not (side := side_of(text, self._view)):
            raise InputError(_NOT_AN_IRI.format(text=text[:_LONGEST_QUOTED], column=column))
        return side

    def _check_kinds(self, a: str, b: str) -> None:
        if is_outside(a):
            raise InputError(_NOT_OURS.format(base=self._base))
        if a == b:
            raise InputError(_ITSELF)
        if not review_of(a, b):
            kinds = _TWO_KINDS.format(a=entity_kind(a), b=entity_kind(b))
            raise InputError(_NOT_LINKED.format(iri=b) if is_outside(b) else kinds)

    def _meant(self, side: str, verdict: Verdict) -> str:
        """Return the path to decide on: an authority or a successor, for a heading that leads to one.

        One that a decision has merged stays as written, so that each decision can be taken back alone.
        """
        if entity_kind(side) not in KINDS:
            if not present(side, self._view):
                raise InputError(_NOT_THERE.format(iri=self._base + side))
            return side
        found = self._view.entity(side)
        if isinstance(found, PublicEntity):
            if entity_kind(side) == "hub" and "expression" not in found.roles and verdict != "undecided":
                raise InputError(_NO_EDITIONS.format(iri=self._base + side))
            return side
        if not found.successor:
            raise InputError(_NOT_THERE.format(iri=self._base + side))
        return side if side in self._merged else found.successor
