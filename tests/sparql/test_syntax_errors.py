"""What a mistake in a query is called, and where."""

import pyoxigraph as ox
import pytest

from marc2rdf.sparql.syntax_errors import explain

PREFIXES = {"bf": "http://id.loc.gov/ontologies/bibframe/"}


@pytest.mark.parametrize(
    ("query", "line", "column", "english", "spanish"),
    [
        ("ASK { ?s foo:title ?o }", 1, 10, "prefix “foo:”", "prefijo «foo:»"),
        ("ASK { ?s :a ?o }", 1, 10, "prefix “:”", "prefijo «:»"),
        ("PREFIX a: <urn:a> # x:y\r\nASK { _:b a:b 'c:d', bf:e ;\r\n f:g 1 }", 3, 2, "“f:”", "«f:»"),
        ("ASK { ?s ?p 'ñandú'\n?a ?b ?c . ?d foo:e ?f }", 2, 1, "“?a”", "«?a»"),
        ("SELEC * {}", 1, 1, "“SELEC”", "«SELEC»"),
        ("ASK { ?s ?p ?o", 1, 15, "closing “}”", "«}» de cierre"),
        ('ASK { ?s ?p "El túnel }', 1, 13, "not closed", "no se cierran"),
        ("ASK { ?s ?p “Rayuela” }", 1, 13, "straight quotes", "comillas rectas"),
        ("ASK { ?s ?p <a> }", 1, 13, "IRI must be whole", "IRI debe estar completo"),
        ("SELECT ?s (COUNT(*) AS ?n) { ?s ?p ?o\n}", 2, 1, "in GROUP BY", "en GROUP BY"),
        ("SELECT * { ?s ?p ?o } GROUP BY\n?s", 2, 1, "Name the variables", "Nombre las variables"),
        ("SELECT ?s ?s\n{}", 2, 1, "twice", "repite"),
        ("SELECT (1 AS ?s) { ?s ?p ?o\n}", 2, 1, "AS needs", "AS necesita"),
        ("SELECT ?s", 1, 10, "incomplete", "incompleta"),
    ],
)
def test_a_mistake_is_named_in_both_languages(query, line, column, english, spanish):
    message = explain(query, PREFIXES, lambda text: ox.Store().query(text, prefixes=PREFIXES))
    assert f"line {line}, column {column}: " in message.en and english in message.en
    assert f"línea {line}, columna {column}: " in message.es and spanish in message.es
    assert "expected" not in message.en + message.es
