"""Example queries, each with the question that it answers.

They count and cut in a subquery before they fetch labels, which keeps them quick on a large graph, and
their order is total, so that every store gives the same rows.
"""

from typing import NamedTuple

from marc2rdf.i18n import Text

_COLLECTION = Text("The collection", "La colección")
_PUBLISHING = Text("Publishing and translation", "Edición y traducción")
_PEOPLE = Text("People", "Personas")
_SUBJECTS = Text("Subjects", "Materias")
_CATALOGUING = Text("Cataloguing", "Catalogación")


class ExampleQuery(NamedTuple):
    """An example for the query page. `query` asks for labels in Spanish; `query_in`, in another language."""

    title: Text
    question: Text
    query: str
    topic: Text = _COLLECTION

    def query_in(self, language: str) -> str:
        return self.query.replace('= "es")', f'= "{language}")')


def _commonest(thing: str, count: str, pattern: str, limit: int = 20) -> str:
    """Return a subquery for the things that match most often.

    Oxigraph takes long to sort text, and most counts tie. So the lowest count that makes the list is found
    first, and only the rows that reach it are sorted.
    """
    return f"""{{ SELECT {thing} {count} WHERE {{
      {{ SELECT (MIN(?n) AS ?least) WHERE {{
          SELECT (COUNT(*) AS ?n) WHERE {{ {pattern} }}
          GROUP BY {thing} ORDER BY DESC(?n) LIMIT {limit} }} }}
      {{ SELECT {thing} (COUNT(*) AS {count}) WHERE {{ {pattern} }} GROUP BY {thing} }}
      FILTER({count} >= ?least)
    }} ORDER BY DESC({count}) {thing} LIMIT {limit} }}"""


EXAMPLES = (
    ExampleQuery(
        Text("Works by language", "Obras por idioma"),
        Text("In which languages is the collection written?", "¿En qué idiomas está escrita la colección?"),
        """SELECT ?language ?works WHERE {
  { SELECT ?code (COUNT(*) AS ?works) WHERE {
      { SELECT ?work ?code WHERE { ?work bf:language ?code } }
      { SELECT ?work WHERE { ?work bf:hasInstance ?instance } }
    } GROUP BY ?code }
  OPTIONAL { ?code rdfs:label ?language FILTER(LANG(?language) = "es") }
} ORDER BY DESC(?works) ?code LIMIT 30""",
    ),
    ExampleQuery(
        Text("Publications by decade", "Publicaciones por década"),
        Text("When was the collection published?", "¿Cuándo se publicó la colección?"),
        """SELECT ?decade (COUNT(*) AS ?publications) WHERE {
  ?activity m:year ?year
  BIND(xsd:integer(FLOOR(?year / 10)) * 10 AS ?decade)
} GROUP BY ?decade ORDER BY ?decade LIMIT 100""",
    ),
    ExampleQuery(
        Text("The oldest publications", "Las publicaciones más antiguas"),
        Text("Which are the oldest publications held?", "¿Cuáles son las publicaciones más antiguas?"),
        """SELECT ?instance (MIN(STR(?text)) AS ?title) ?year WHERE {
  { SELECT ?year WHERE { ?any m:year ?year } GROUP BY ?year ORDER BY ?year LIMIT 10 }
  ?activity m:year ?year .
  ?instance bf:provisionActivity ?activity ; bf:title ?node .
  ?node a bf:Title ; bf:mainTitle ?text
} GROUP BY ?instance ?year ORDER BY ?year ?instance LIMIT 20""",
    ),
    ExampleQuery(
        Text("Largest series", "Series más extensas"),
        Text("Which traced series have most titles?", "¿Qué series normalizadas tienen más títulos?"),
        """SELECT ?series (MIN(STR(?label)) AS ?name) ?titles WHERE {
  { SELECT ?series (COUNT(*) AS ?titles) WHERE {
      ?series a bf:Hub, bf:Series . ?relation bf:associatedResource ?series
    } GROUP BY ?series ORDER BY DESC(?titles) ?series LIMIT 20 }
  OPTIONAL { ?series rdfs:label ?label }
} GROUP BY ?series ?titles ORDER BY DESC(?titles) ?series""",
    ),
    ExampleQuery(
        Text("Translations into Spanish by decade", "Traducciones al español por década"),
        Text(
            "When were the translations into Spanish published?",
            "¿Cuándo se publicaron las traducciones al español?",
        ),
        """SELECT ?decade (COUNT(DISTINCT ?work) AS ?translations) WHERE {
  ?note a <http://id.loc.gov/vocabulary/resourceComponents/otx> .
  ?work bf:note ?note ; bf:language languages:spa ; bf:hasInstance ?instance .
  ?instance bf:provisionActivity/m:year ?year
  BIND(xsd:integer(FLOOR(?year / 10)) * 10 AS ?decade)
} GROUP BY ?decade ORDER BY ?decade LIMIT 100""",
        _PUBLISHING,
    ),
    ExampleQuery(
        Text("Languages translated from", "Idiomas de los que se traduce"),
        Text("From which languages were works translated?", "¿De qué idiomas se tradujeron las obras?"),
        """SELECT ?language ?translations WHERE {
  { SELECT ?code (COUNT(*) AS ?translations) WHERE {
      ?note a <http://id.loc.gov/vocabulary/resourceComponents/otx> ; bf:language ?code
    } GROUP BY ?code }
  ?code rdfs:label ?language FILTER(LANG(?language) = "es")
} ORDER BY DESC(?translations) ?code LIMIT 20""",
        _PUBLISHING,
    ),
    ExampleQuery(
        Text("Editions and translations", "Ediciones y traducciones"),
        Text("Which works are held in most versions?", "¿De qué obras hay más versiones?"),
        f"""SELECT ?hub (MIN(STR(?label)) AS ?title) ?versions WHERE {{
  {_commonest("?hub", "?versions", "?work bf:expressionOf ?hub")}
  ?hub rdfs:label ?label
}} GROUP BY ?hub ?versions ORDER BY DESC(?versions) ?hub""",
        _PUBLISHING,
    ),
    ExampleQuery(
        Text("Publishers by city", "Editoriales por ciudad"),
        Text("Who publishes most, and where?", "¿Quién publica más, y dónde?"),
        """SELECT ?city ?publisher (COUNT(*) AS ?publications) WHERE {
  ?activity bflc:simplePlace ?city ; bflc:simpleAgent ?publisher
} GROUP BY ?city ?publisher HAVING(COUNT(*) > 1)
ORDER BY DESC(?publications) ?city ?publisher LIMIT 30""",
        _PUBLISHING,
    ),
    ExampleQuery(
        Text("Places of publication", "Lugares de publicación"),
        Text("Which cities publish most?", "¿Qué ciudades publican más?"),
        """SELECT ?city (COUNT(*) AS ?publications) WHERE { ?activity bflc:simplePlace ?city }
GROUP BY ?city ORDER BY DESC(?publications) ?city LIMIT 20""",
        _PUBLISHING,
    ),
    ExampleQuery(
        Text("Most prolific authors", "Autores más prolíficos"),
        Text("Who has most contributions?", "¿Quién tiene más participaciones?"),
        f"""SELECT ?agent (MIN(STR(?label)) AS ?name) ?contributions WHERE {{
  {_commonest("?agent", "?contributions", "?any bf:agent ?agent")}
  ?agent rdfs:label ?label
}} GROUP BY ?agent ?contributions ORDER BY DESC(?contributions) ?agent""",
        _PEOPLE,
    ),
    ExampleQuery(
        Text("An author's works", "Obras de un autor"),
        Text("What did Borges publish, and when?", "¿Qué publicó Borges, y cuándo?"),
        """SELECT ?work (MIN(STR(?text)) AS ?title) (MIN(?date) AS ?year) WHERE {
  ?author rdfs:label "Borges, Jorge Luis, 1899-1986" .
  ?contribution bf:agent ?author .
  ?work bf:contribution ?contribution ; bf:hasInstance ?instance ; bf:title ?node .
  ?node a bf:Title ; bf:mainTitle ?text .
  ?instance bf:provisionActivity/m:year ?date
} GROUP BY ?work ORDER BY ?year ?work LIMIT 100""",
        _PEOPLE,
    ),
    ExampleQuery(
        Text("An author's co-authors", "Coautores de un autor"),
        Text(
            "With whom has the most prolific author shared a work?",
            "¿Con quiénes compartió obras el autor más prolífico?",
        ),
        f"""SELECT ?author ?coauthor (MIN(STR(?label)) AS ?name) (COUNT(DISTINCT ?work) AS ?works) WHERE {{
  {_commonest("?author", "?total", "?any bf:agent ?author", 1)}
  ?own bf:agent ?author .
  ?work bf:contribution ?own ; bf:contribution ?other .
  ?other bf:agent ?coauthor . ?coauthor rdfs:label ?label
  FILTER(?coauthor != ?author)
}} GROUP BY ?author ?coauthor ORDER BY DESC(?works) ?coauthor LIMIT 30""",
        _PEOPLE,
    ),
    ExampleQuery(
        Text("Translators", "Traductores"),
        Text("Who has translated most?", "¿Quién tradujo más?"),
        f"""SELECT ?agent (MIN(STR(?label)) AS ?name) ?translations WHERE {{
  {_commonest("?agent", "?translations", "?any bf:role relators:trl ; bf:agent ?agent")}
  ?agent rdfs:label ?label
}} GROUP BY ?agent ?translations ORDER BY DESC(?translations) ?agent""",
        _PEOPLE,
    ),
    ExampleQuery(
        Text("Contributions by role", "Participaciones por función"),
        Text("In which roles do people take part?", "¿En qué funciones participan las personas?"),
        """SELECT ?role ?contributions WHERE {
  { SELECT ?code (COUNT(*) AS ?contributions) WHERE { ?contribution bf:role ?code }
    GROUP BY ?code ORDER BY DESC(?contributions) ?code LIMIT 20 }
  ?code rdfs:label ?role FILTER(LANG(?role) = "es")
} ORDER BY DESC(?contributions) ?code""",
        _PEOPLE,
    ),
    ExampleQuery(
        Text("Commonest subjects", "Materias más frecuentes"),
        Text("What is the collection about?", "¿De qué trata la colección?"),
        f"""SELECT ?subject (MIN(STR(?label)) AS ?heading) ?works WHERE {{
  {_commonest("?subject", "?works", "?any bf:subject ?subject")}
  ?subject rdfs:label ?label
}} GROUP BY ?subject ?works ORDER BY DESC(?works) ?subject""",
        _SUBJECTS,
    ),
    ExampleQuery(
        Text("A subject over time", "Una materia a través del tiempo"),
        Text(
            "When was the commonest subject written about?",
            "¿Cuándo se escribió sobre la materia más frecuente?",
        ),
        f"""SELECT ?subject ?decade (COUNT(DISTINCT ?work) AS ?works) WHERE {{
  {_commonest("?subject", "?total", "?any bf:subject ?subject", 1)}
  ?work bf:subject ?subject ; bf:hasInstance/bf:provisionActivity/m:year ?year
  BIND(xsd:integer(FLOOR(?year / 10)) * 10 AS ?decade)
}} GROUP BY ?subject ?decade ORDER BY ?decade LIMIT 100""",
        _SUBJECTS,
    ),
    ExampleQuery(
        Text("Broader terms", "Términos genéricos"),
        Text("How is the thesaurus arranged?", "¿Cómo se organiza el tesauro?"),
        """SELECT ?broader ?concept ?term WHERE {
  ?concept skos:broader/rdfs:label ?broader ; skos:prefLabel ?term
} ORDER BY ?broader ?term ?concept LIMIT 100""",
        _SUBJECTS,
    ),
    ExampleQuery(
        Text("Levels reached", "Niveles alcanzados"),
        Text("How many records reach each level?", "¿Cuántos registros alcanzan cada nivel?"),
        """SELECT ?level ?records WHERE {
  { SELECT ?term (COUNT(*) AS ?records) WHERE { ?record m:level ?term } GROUP BY ?term }
  ?term rdfs:label ?level FILTER(LANG(?level) = "es")
} ORDER BY DESC(?records) ?term LIMIT 3""",
        _CATALOGUING,
    ),
    ExampleQuery(
        Text("Rules most often broken", "Reglas más incumplidas"),
        Text("What should be fixed first?", "¿Qué conviene corregir primero?"),
        """SELECT ?rule ?records WHERE {
  { SELECT ?shape (COUNT(*) AS ?records) WHERE { ?record m:breaks ?shape } GROUP BY ?shape }
  ?shape rdfs:label ?rule
} ORDER BY DESC(?records) ?rule LIMIT 30""",
        _CATALOGUING,
    ),
    ExampleQuery(
        Text("Records that break a rule", "Registros que incumplen una regla"),
        Text("Which records lack 040 $c?", "¿A qué registros les falta 040 $c?"),
        # Oxigraph sorts text of up to 15 bytes many times faster than whole IRIs.
        """SELECT ?record ?title WHERE {
  { SELECT ?record WHERE {
      ?shape rdfs:label "040$c" . ?record m:breaks ?shape
      BIND(SUBSTR(STRAFTER(STR(?record), "/record/"), 1, 15) AS ?id)
    } ORDER BY ?id ?record LIMIT 100 }
  ?record bib:f245/bib:f245a ?title
} ORDER BY ?record ?title""",
        _CATALOGUING,
    ),
)
