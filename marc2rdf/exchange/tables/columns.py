"""The tables and their columns. The files, the site's page and the manual all follow these definitions."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from marc2rdf.i18n import Text
from marc2rdf.mapping.simple.classes import captions

ColumnType = Literal["text", "integer", "decimal", "list"]
Cell = str | int | float | list[str] | None
Row = Mapping[str, Cell]

TYPE_NAMES: dict[ColumnType, Text] = {
    "text": Text("text", "texto"),
    "integer": Text("integer", "entero"),
    "decimal": Text("decimal", "decimal"),
    "list": Text("list", "lista"),
}
# The property that gives the rows of `contributions` with each role.
ROLES = {"author": "schema:author", "translator": "schema:translator", "contributor": "schema:contributor"}


class Column(NamedTuple):
    """A column. One with `properties` has their values in the graph.

    `form` is how it gives an IRI: whole, as the code that it ends in, or as its entity's label.
    """

    name: str
    type: ColumnType
    meaning: Text
    properties: tuple[str, ...] = ()
    form: Literal["whole", "code", "label"] = "whole"


class Table(NamedTuple):
    name: str
    meaning: Text
    columns: tuple[Column, ...]


def _broad_classes() -> Text:
    listed = [
        Text("{n} {caption}", "{n} {caption}").format(n=path[-1], caption=caption)
        for path, caption in captions().items()
    ]
    return Text("; ".join(each.en for each in listed), "; ".join(each.es for each in listed))


_PUBLICATION_ID = Column(
    "id", "text", Text("The publication's id in publications.", "El id de la publicación en publications.")
)

PUBLICATIONS = Table(
    "publications",
    Text(
        "One row for each public bibliographic record.", "Una fila por cada registro bibliográfico público."
    ),
    (
        Column(
            "id",
            "text",
            Text(
                "The record's id. Read it as text: it may start with zeros.",
                "El identificador del registro. Léalo como texto: puede empezar con ceros.",
            ),
        ),
        Column("iri", "text", Text("Its permanent address.", "Su dirección permanente.")),
        Column(
            "type",
            "text",
            Text(
                "Its class in schema.org, such as Book, Article or Thesis.",
                "Su clase en schema.org, como Book, Article o Thesis.",
            ),
        ),
        Column(
            "title",
            "text",
            Text("The title, with its subtitle and its parts.", "El título, con su subtítulo y sus partes."),
            ("schema:name",),
        ),
        Column(
            "authors",
            "list",
            Text(
                "The authors' names. To count people, use contributions.",
                "Los nombres de los autores. Para contar personas, use contributions.",
            ),
            ("schema:author",),
            "label",
        ),
        Column(
            "year",
            "integer",
            Text("The year of publication.", "El año de publicación."),
            ("m:publicationYear",),
        ),
        Column(
            "decade",
            "integer",
            Text(
                "The first year of its decade, which may be known where the year is not.",
                "El primer año de su década, que puede conocerse aunque falte el año.",
            ),
            ("m:decade",),
        ),
        Column(
            "languages",
            "list",
            Text("Its languages, as MARC codes: spa, eng.", "Sus idiomas, en códigos MARC: spa, eng."),
            ("m:language",),
            "code",
        ),
        Column(
            "original_languages",
            "list",
            Text(
                "For a translation, the languages of the original.",
                "En una traducción, los idiomas del original.",
            ),
            ("m:originalLanguage",),
            "code",
        ),
        Column(
            "countries",
            "list",
            Text(
                "The countries of publication, as MARC codes, which are not "
                "ISO's: ag is Argentina, and sp Spain.",
                "Los países de publicación, en códigos MARC, que no son los de "
                "ISO: ag es Argentina, y sp, España.",
            ),
            ("m:country",),
            "code",
        ),
        Column(
            "cities",
            "list",
            Text(
                "The cities of publication, in Spanish where they have such a name. Two may have one name.",
                "Las ciudades de publicación, con su nombre español si lo tienen. Dos pueden llamarse igual.",
            ),
            ("m:city",),
            "label",
        ),
        Column(
            "city_iris",
            "list",
            Text(
                "Those cities in entities, in the same order.",
                "Esas ciudades en entities, en el mismo orden.",
            ),
            ("m:city",),
        ),
        Column(
            "publishers",
            "list",
            Text("The publishers' names.", "Los nombres de las editoriales."),
            ("schema:publisher",),
            "label",
        ),
        Column(
            "publisher_iris",
            "list",
            Text(
                "Those publishers in entities, in the same order.",
                "Esas editoriales en entities, en el mismo orden.",
            ),
            ("schema:publisher",),
        ),
        Column(
            "class",
            "integer",
            Text(
                "The broad class, from UDC or Dewey: {classes}.",
                "La clase general, según la CDU o Dewey: {classes}.",
            ).format(classes=_broad_classes()),
            ("m:class",),
            "code",
        ),
        Column(
            "isbns",
            "list",
            Text(
                "Its ISBNs, in thirteen digits unless the check digit is wrong.",
                "Sus ISBN, de trece dígitos salvo que el de control sea erróneo.",
            ),
            ("schema:isbn",),
        ),
        Column(
            "work_iri",
            "text",
            Text(
                "The work, which its editions and translations share. It is in entities if "
                "it was gathered or has a uniform title.",
                "La obra, común a sus ediciones y traducciones. Figura en entities si "
                "fue agrupada o tiene título uniforme.",
            ),
            ("schema:exampleOfWork",),
        ),
    ),
)
CONTRIBUTIONS = Table(
    "contributions",
    Text(
        "One row for each person or body in each role in a publication.",
        "Una fila por cada persona o institución en cada función de una publicación.",
    ),
    (
        _PUBLICATION_ID,
        Column(
            "agent_iri",
            "text",
            Text("The person or the body in entities.", "La persona o la institución en entities."),
        ),
        Column(
            "name",
            "text",
            Text(
                "The name, as its authority record gives it if there is one.",
                "El nombre, según su registro de autoridad si lo hay.",
            ),
        ),
        Column(
            "role",
            "text",
            Text(
                "One of author, translator and contributor, for schema:author, schema:translator and "
                "schema:contributor. An editor is a contributor.",
                "Vale author, translator o contributor, por schema:author, schema:translator y "
                "schema:contributor. Un editor es contributor.",
            ),
        ),
        Column(
            "position",
            "integer",
            Text(
                "The place among those with that role, from 1.",
                "El lugar entre quienes tienen esa función, desde 1.",
            ),
        ),
        Column(
            "relators",
            "list",
            Text(
                "All that they did in the publication, as catalogued or else inferred: MARC relator codes "
                "(edt, ill), or words where there is no code.",
                "Todo lo que hizo en la publicación, según se catalogó o, si no, se infirió: códigos de "
                "función de MARC (edt, ill), o palabras si no hay código.",
            ),
        ),
    ),
)
SUBJECTS = Table(
    "subjects",
    Text("One row for each subject of each publication.", "Una fila por cada materia de cada publicación."),
    (
        _PUBLICATION_ID,
        Column(
            "subject_iri",
            "text",
            Text(
                "The subject in entities, as schema:about gives it. It may be a person, a body or a work.",
                "La materia en entities, tal como la da schema:about. Puede ser una "
                "persona, una institución o una obra.",
            ),
        ),
        Column(
            "label",
            "text",
            Text(
                "The heading, with -- before each subdivision.",
                "El encabezamiento, con -- antes de cada subdivisión.",
            ),
        ),
    ),
)
ENTITIES = Table(
    "entities",
    Text(
        "One row for each person, body, subject, work, series, publisher, city and thesaurus, used or not.",
        "Una fila por cada persona, institución, materia, obra, serie, "
        "editorial, ciudad y tesauro, se use o no.",
    ),
    (
        Column("iri", "text", Text("Its permanent address.", "Su dirección permanente.")),
        Column(
            "kind",
            "text",
            Text(
                "One of agent, subject, hub (a work or a series), publisher, place "
                "(a city) and scheme (a thesaurus).",
                "Vale agent, subject, hub (obra o serie), publisher, place (ciudad) o scheme (tesauro).",
            ),
        ),
        Column(
            "type",
            "text",
            Text(
                "Its most specific class, such as Person, Organization, Topic or City.",
                "Su clase más específica, como Person, Organization, Topic o City.",
            ),
        ),
        Column("label", "text", Text("Its name.", "Su nombre.")),
        Column(
            "birth_date",
            "text",
            Text(
                "From a person's authority record, in EDTF: 1899 or 1899-08-24.",
                "Del registro de autoridad de una persona, en EDTF: 1899 o 1899-08-24.",
            ),
            ("madsrdf:birthDate",),
        ),
        Column(
            "death_date",
            "text",
            Text("The date of death, in the same way.", "La fecha de muerte, de la misma manera."),
            ("madsrdf:deathDate",),
        ),
        Column(
            "thesauri",
            "list",
            Text("The addresses of a subject's thesauri.", "Las direcciones de los tesauros de una materia."),
            ("bf:source",),
        ),
        Column(
            "country",
            "text",
            Text("A city's country, as a MARC code.", "El país de una ciudad, en código MARC."),
            ("m:country",),
            "code",
        ),
        Column(
            "latitude",
            "decimal",
            Text("A city's latitude, in degrees.", "La latitud de una ciudad, en grados."),
            ("schema:latitude",),
        ),
        Column(
            "longitude",
            "decimal",
            Text("A city's longitude, in degrees.", "La longitud de una ciudad, en grados."),
            ("schema:longitude",),
        ),
        Column(
            "same_as",
            "list",
            Text(
                "The same thing elsewhere, such as in VIAF, Wikidata or GeoNames.",
                "Lo mismo en otras fuentes, como VIAF, Wikidata o GeoNames.",
            ),
            ("owl:sameAs", "skos:exactMatch"),
        ),
        Column(
            "close_matches",
            "list",
            Text("Nearly the same subject elsewhere.", "Materias casi iguales en otras fuentes."),
            ("skos:closeMatch",),
        ),
    ),
)
TABLES = (PUBLICATIONS, CONTRIBUTIONS, SUBJECTS, ENTITIES)
