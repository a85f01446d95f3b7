"""Example queries, each with the question that it answers."""

from typing import NamedTuple

from marc2rdf.language import Text


class Example(NamedTuple):
    title: Text
    question: Text
    query: str


EXAMPLES = (
    Example(
        Text("Works by language", "Obras por idioma"),
        Text("In which languages is the collection written?", "¿En qué idiomas está escrita la colección?"),
        """SELECT ?language ?works WHERE {
  { SELECT ?code (COUNT(*) AS ?works) { ?work a bf:Work ; bf:language ?code } GROUP BY ?code }
  ?code rdfs:label ?language FILTER(LANG(?language) = "es")
} ORDER BY DESC(?works) ?language""",
    ),
    Example(
        Text("Publications by decade", "Publicaciones por década"),
        Text("When was the collection published?", "¿Cuándo se publicó la colección?"),
        """SELECT ?decade (COUNT(*) AS ?publications) WHERE {
  ?activity m:year ?year
  BIND(xsd:integer(FLOOR(?year / 10)) * 10 AS ?decade)
} GROUP BY ?decade ORDER BY ?decade""",
    ),
    Example(
        Text("Translations into Spanish by decade", "Traducciones al español por década"),
        Text(
            "When were the translations into Spanish published?",
            "¿Cuándo se publicaron las traducciones al español?",
        ),
        """SELECT ?decade (COUNT(DISTINCT ?work) AS ?translations) WHERE {
  ?note a <http://id.loc.gov/vocabulary/resourceComponents/otx> .
  ?work bf:note ?note ; bf:language languages:spa ; bf:hasInstance/bf:provisionActivity/m:year ?year
  BIND(xsd:integer(FLOOR(?year / 10)) * 10 AS ?decade)
} GROUP BY ?decade ORDER BY ?decade""",
    ),
    Example(
        Text("Publishers by city", "Editoriales por ciudad"),
        Text("Who publishes most, and where?", "¿Quién publica más, y dónde?"),
        """SELECT ?city ?publisher (COUNT(*) AS ?publications) WHERE {
  ?activity bflc:simplePlace ?city ; bflc:simpleAgent ?publisher
} GROUP BY ?city ?publisher ORDER BY DESC(?publications) ?city ?publisher LIMIT 30""",
    ),
    Example(
        Text("Places of publication", "Lugares de publicación"),
        Text("Which cities publish most?", "¿Qué ciudades publican más?"),
        """SELECT ?city (COUNT(*) AS ?publications) WHERE { ?activity bflc:simplePlace ?city }
GROUP BY ?city ORDER BY DESC(?publications) ?city LIMIT 20""",
    ),
    Example(
        Text("Most prolific authors", "Autores más prolíficos"),
        Text("Who has contributed to most works?", "¿Quién participó en más obras?"),
        """SELECT ?agent ?name ?works WHERE {
  { SELECT ?agent (COUNT(*) AS ?works) { ?contribution bf:agent ?agent ; bf:role ?role }
    GROUP BY ?agent ORDER BY DESC(?works) ?agent LIMIT 20 }
  ?agent rdfs:label ?name
} ORDER BY DESC(?works) ?name""",
    ),
    Example(
        Text("An author's co-authors", "Coautores de un autor"),
        Text("With whom did Borges share a work?", "¿Con quiénes compartió obras Borges?"),
        """SELECT ?name (COUNT(DISTINCT ?work) AS ?works) WHERE {
  ?author rdfs:label "Borges, Jorge Luis, 1899-1986" .
  ?own bf:agent ?author . ?work bf:contribution ?own ; bf:contribution/bf:agent ?other .
  ?other rdfs:label ?name FILTER(?other != ?author)
} GROUP BY ?name ORDER BY DESC(?works) ?name""",
    ),
    Example(
        Text("Translators", "Traductores"),
        Text("Who has translated most?", "¿Quién tradujo más?"),
        """SELECT ?name (COUNT(*) AS ?translations) WHERE {
  ?contribution bf:role relators:trl ; bf:agent/rdfs:label ?name
} GROUP BY ?name ORDER BY DESC(?translations) ?name LIMIT 20""",
    ),
    Example(
        Text("Commonest subjects", "Materias más frecuentes"),
        Text("What is the collection about?", "¿De qué trata la colección?"),
        """SELECT ?subject ?label ?works WHERE {
  { SELECT ?subject (COUNT(*) AS ?works) { ?work bf:subject ?subject }
    GROUP BY ?subject ORDER BY DESC(?works) ?subject LIMIT 20 }
  ?subject rdfs:label ?label
} ORDER BY DESC(?works) ?label""",
    ),
    Example(
        Text("Broader terms", "Términos genéricos"),
        Text("How is the thesaurus arranged?", "¿Cómo se organiza el tesauro?"),
        """SELECT ?term ?broader WHERE { ?concept skos:broader/rdfs:label ?broader ; skos:prefLabel ?term }
ORDER BY ?broader ?term LIMIT 100""",
    ),
    Example(
        Text("Editions and translations", "Ediciones y traducciones"),
        Text("Which works are held in more than one form?", "¿De qué obras hay más de una versión?"),
        """SELECT ?hub ?title ?versions WHERE {
  { SELECT ?hub (COUNT(*) AS ?versions) { ?work bf:expressionOf ?hub }
    GROUP BY ?hub HAVING(COUNT(*) > 1) }
  ?hub rdfs:label ?title
} ORDER BY DESC(?versions) ?title LIMIT 30""",
    ),
    Example(
        Text("Largest series", "Series más extensas"),
        Text("Which series have most titles?", "¿Qué series tienen más títulos?"),
        """SELECT ?series (COUNT(*) AS ?titles) WHERE {
  ?resource a bf:Series, bf:Hub ; rdfs:label ?series . ?relation bf:associatedResource ?resource
} GROUP BY ?series ORDER BY DESC(?titles) ?series LIMIT 20""",
    ),
    Example(
        Text("Levels reached", "Niveles alcanzados"),
        Text("How many records reach each level?", "¿Cuántos registros alcanzan cada nivel?"),
        "SELECT ?level (COUNT(*) AS ?records) WHERE { ?record m:level ?level }\n"
        "GROUP BY ?level ORDER BY ?level",
    ),
    Example(
        Text("Rules most often broken", "Reglas más incumplidas"),
        Text("What should be fixed first?", "¿Qué conviene corregir primero?"),
        """SELECT ?rule ?records WHERE {
  { SELECT ?shape (COUNT(*) AS ?records) { ?record m:breaks ?shape } GROUP BY ?shape }
  ?shape rdfs:label ?rule
} ORDER BY DESC(?records) ?rule""",
    ),
    Example(
        Text("Records that break a rule", "Registros que incumplen una regla"),
        Text("Which records lack 040 $c?", "¿A qué registros les falta 040 $c?"),
        """SELECT ?record ?title WHERE {
  ?shape rdfs:label "040$c" .
  ?record m:breaks ?shape ; bib:f245/bib:f245a ?title
} LIMIT 100""",
    ),
)
