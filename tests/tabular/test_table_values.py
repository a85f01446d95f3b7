"""The tables say what the graph says, and the examples run on them."""

import csv
import gzip
from contextlib import chdir
from hashlib import sha256

import duckdb
import pyarrow.parquet as pq
import pytest
from lxml import html

from marc2rdf.exchange.tables.columns import TABLES
from marc2rdf.exchange.tables.examples import examples
from marc2rdf.web import create_app

BASE = "http://localhost:8000/"
LANGUAGES, COUNTRIES = (f"http://id.loc.gov/vocabulary/{name}/" for name in ("languages", "countries"))


@pytest.fixture(scope="module")
def tables(exported_tables):
    return {each.name: pq.read_table(exported_tables / f"{each.name}.parquet").to_pylist() for each in TABLES}


@pytest.fixture(scope="module")
def select(tabled_catalog):
    return lambda query: [tuple(term.value for term in row) for row in tabled_catalog.query(query)]


def pairs(rows, column, start=""):
    """Each row's IRI with each of its values in a column."""
    listed = ((row["iri"], row[column] if isinstance(row[column], list) else [row[column]]) for row in rows)
    return sorted((iri, f"{start}{each}") for iri, values in listed for each in values if each is not None)


@pytest.mark.parametrize(
    ("column", "path", "start"),
    [
        ("title", "schema:name", ""),
        ("year", "m:publicationYear", ""),
        ("decade", "m:decade", ""),
        ("languages", "m:language", LANGUAGES),
        ("original_languages", "m:originalLanguage", LANGUAGES),
        ("countries", "m:country", COUNTRIES),
        ("city_iris", "m:city", ""),
        ("publisher_iris", "schema:publisher", ""),
        ("publishers", "schema:publisher/rdfs:label", ""),
        ("authors", "schema:author/rdfs:label", ""),
        ("class", "m:class", f"{BASE}vocab/class/"),
        ("isbns", "schema:isbn", ""),
        ("work_iri", "schema:exampleOfWork", ""),
    ],
)
def test_a_column_of_publications_equals_the_graph(tables, select, column, path, start):
    expected = sorted(select(f"SELECT ?p ?o {{ ?p a m:Publication ; {path} ?o }}"))
    assert expected and pairs(tables["publications"], column, start) == expected


def test_there_is_one_row_for_each_publication_with_its_type(tables, select):
    expected = select(
        "SELECT ?p ?type { ?p a m:Publication, ?type FILTER STRSTARTS(STR(?type), STR(schema:)) }"
    )
    assert pairs(tables["publications"], "type", "https://schema.org/") == sorted(expected)


def test_contributions_and_subjects_equal_the_graph(tables, select):
    iris = {row["id"]: row["iri"] for row in tables["publications"]}
    found = [(iris[row["id"]], row["role"], row["agent_iri"], row["name"]) for row in tables["contributions"]]
    found += [(iris[row["id"]], "about", row["subject_iri"], row["label"]) for row in tables["subjects"]]
    expected = [
        (publication, name, *rest)
        for name in ("author", "translator", "contributor", "about")
        for publication, *rest in select(
            f"SELECT ?p ?o ?label {{ ?p a m:Publication ; schema:{name} ?o . ?o rdfs:label ?label }}"
        )
    ]
    assert sorted(found) == sorted(expected)


def test_entities_equal_the_graph(tables, select):
    ours = f'FILTER REGEX(STR(?e), "^{BASE}(agent|subject|hub|publisher|place|scheme)/[^#]*$")'
    labels, rows = select(f"SELECT ?e ?label {{ ?e rdfs:label ?label {ours} }}"), tables["entities"]
    assert sorted(row["iri"] for row in rows) == sorted({iri for iri, _ in labels})
    assert set(pairs(rows, "label")) <= set(labels)
    for column, path, start in (
        ("same_as", "owl:sameAs|skos:exactMatch", ""),
        ("birth_date", "madsrdf:birthDate", ""),
        ("thesauri", "bf:source", ""),
        ("country", "m:country", COUNTRIES),
        ("latitude", "schema:latitude", ""),
    ):
        expected = sorted(select(f"SELECT DISTINCT ?e ?o {{ ?e {path} ?o {ours} }}"))
        assert expected and pairs(rows, column, start) == expected, column


def test_roles_merges_and_missing_values(tables):
    of = {id: [row for row in tables["contributions"] if row["id"] == id] for id in ("007", "-8")}
    assert [(row["role"], row["position"], row["relators"]) for row in of["007"]] == [
        ("author", 1, ["aut"]),
        ("translator", 1, ["trl"]),
        ("contributor", 1, ["ill"]),
    ]
    assert (of["-8"][0]["agent_iri"], of["-8"][0]["relators"]) == (of["007"][0]["agent_iri"], ["aut"])
    rows = {row["id"]: row for row in tables["publications"]}
    assert (rows["007"]["year"], rows["007"]["cities"]) == (1950, ["Lima", "Madrid"])
    assert (rows["9"]["title"], rows["9"]["year"], rows["9"]["cities"]) == (None, None, [])
    assert "10" not in rows


def test_parquet_comes_in_row_groups(exported_tables):
    assert pq.ParquetFile(exported_tables / "publications.parquet").num_row_groups > 1


def test_csv_has_the_same_rows_and_no_formula(tables, exported_tables):
    read = {}
    for name, expected in tables.items():
        with (exported_tables / f"{name}.csv").open(encoding="utf-8", newline="") as file:
            read[name] = list(csv.DictReader(file))
        assert len(read[name]) == len(expected) and list(read[name][0]) == list(expected[0])
    rows = {row["id"]: row for row in read["publications"]}
    assert rows["007"]["title"] == '\'=SUM(1,2) "río"'
    assert (rows["007"]["cities"], rows["007"]["publishers"]) == ("Lima|Madrid", "Sol¦Luna|Taurus")
    assert (rows["007"]["year"], rows["9"]["year"]) == ("1950", "")
    assert "'-8" in rows and "'-8" in {row["id"] for row in read["contributions"]}
    assert float(next(row["latitude"] for row in read["entities"] if row["label"] == "Lima")) < 0


def test_the_site_offers_the_same_tables_with_their_checksums(tabled_catalog, tables, exported_tables):
    client = create_app(tabled_catalog.path).test_client()
    page = client.get("/dumps").text
    for name, rows in tables.items():
        text, parquet = (client.get(f"/dumps/{name}.{end}", buffered=True) for end in ("csv.gz", "parquet"))
        assert gzip.decompress(text.data) == (exported_tables / f"{name}.csv").read_bytes()
        assert pq.read_table(tabled_catalog.path / f"dumps/{name}.parquet").to_pylist() == rows
        assert (text.mimetype, parquet.mimetype) == ("application/gzip", "application/vnd.apache.parquet")
        assert all(sha256(each.data).hexdigest() in page for each in (text, parquet))
    for language in ("en", "es"):
        explained = html.fromstring(client.get(f"/dumps/tables?lang={language}").text)
        assert explained.xpath("//tbody//th/code/text()") == [c for rows in tables.values() for c in rows[0]]
        assert explained.xpath("//pre/text()") == [each.to(language) for each in examples("parquet").values()]


@pytest.mark.parametrize(("suffix", "language"), [("parquet", "en"), ("csv.gz", "es")])
def test_the_examples_answer_as_sparql_does(tabled_catalog, select, suffix, language):
    authors = select(
        "SELECT ?name (COUNT(DISTINCT ?work) AS ?works) (COUNT(*) AS ?editions)"
        " { ?p schema:author ?a ; schema:exampleOfWork ?work . ?a rdfs:label ?name }"
        " GROUP BY ?a ?name ORDER BY DESC(?works) ?name LIMIT 3"
    )
    ((decade, total),) = select(
        "SELECT ?decade (COUNT(*) AS ?n) { ?p m:city/rdfs:label 'Buenos Aires'@es ; m:decade ?decade }"
        " GROUP BY ?decade ORDER BY DESC(?n) ?decade LIMIT 1"
    )
    code, names = {tool: text.to(language) for tool, text in examples(suffix).items()}, {}
    with chdir(tabled_catalog.path / "dumps"), duckdb.connect() as db:
        *_, by_author, by_city = [
            db.execute(each).fetchall() for each in db.extract_statements(code["DuckDB"])
        ]
        exec(code["pandas"], names)
    assert [tuple(map(str, row)) for row in by_author[:3]] == authors
    assert by_city[0] == ("Buenos Aires", int(decade), int(total))
    by_author, by_city = (
        names[each] for each in {"en": ("authors", "places"), "es": ("autores", "lugares")}[language]
    )
    assert [(name, str(a), str(b)) for (_, name), a, b in by_author.head(3).itertuples()] == authors
    assert by_city["Buenos Aires", int(decade)] == by_city.iloc[0] == int(total)
