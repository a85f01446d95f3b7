"""Entities of every kind, with the works that use them."""

from collections import Counter
from urllib.parse import quote

from flask import Blueprint, Response, render_template, request

from marc2rdf.catalog import Absent
from marc2rdf.linking.kinds import KINDS
from marc2rdf.rdf import ntriples
from marc2rdf.rdf.iris import entity_path
from marc2rdf.web.context import language, page_number, view
from marc2rdf.web.display.entity_facts import entity_facts
from marc2rdf.web.display.triples import Triples, expand
from marc2rdf.web.negotiation import RDF, rdf_document, see_other
from marc2rdf.web.urls import split_suffix
from marc2rdf.web.views.errors import absent

blueprint = Blueprint("entities", __name__)
_WORKS_IN_RDF = 100


@blueprint.get(f"/<any({', '.join(KINDS)}):kind>/<name>")
def resource(kind: str, name: str) -> Response | str:
    key, suffix = split_suffix(name)
    path = entity_path(kind, quote(key))
    entity = view().entity(path)
    if isinstance(entity, Absent):
        return absent(entity, suffix)
    if not suffix:
        return see_other(path)
    iri, triples = view().iris.base + path, (entity.triples + view().context(entity.triples)).encode()
    if suffix != "html":
        works = view().works(path, page=page_number(), size=_WORKS_IN_RDF).items
        pointers = (ntriples.triple(iri, expand("rdfs:seeAlso"), view().iris.work(each.id)) for each in works)
        return rdf_document(triples + b"".join(pointers), suffix)
    role, year = request.args.get("role", ""), request.args.get("year", type=int)
    year = year if year and 0 < year < 10_000 else None
    decades: dict[int, dict[int, int]] = {}
    for each, count in sorted(view().years(path, role).items(), reverse=True):
        decades.setdefault(each // 10 * 10, {})[each] = count
    return render_template(
        "entity.html",
        entity=entity,
        facts=entity_facts(entity, Triples(triples, language())),
        works=view().works(path, role, year, page_number()),
        roles=Counter(entity.roles).most_common(),
        decades=decades,
        totals={decade: sum(years.values()) for decade, years in decades.items()},
        companions=view().companions(path),
        role=role,
        year=year,
        path=path,
        formats=RDF,
    )
