"""The site as a whole: languages, negotiation, headers, and that its addresses lead somewhere."""

import gzip
import re
from pathlib import Path

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po
from lxml import etree, html
from rdflib import RDF, Graph, Literal, URIRef, namespace

from marc2rdf import web

BASE = "https://datos.example.org/bn/"


def first_work(client):
    return "/" + client.get("/search.json").json["results"][0]["iri"].removeprefix(BASE)


@pytest.mark.parametrize(
    ("query", "accepted", "expected"),
    [("", "", "es"), ("", "fr, en-GB;q=0.8", "en"), ("?lang=es", "en", "es"), ("?lang=xx", "de", "es")],
)
def test_language(visitor, query, accepted, expected):
    page = visitor.get("/" + query, headers={"Accept-Language": accepted}).text
    assert f'<html lang="{expected}">' in page
    assert {"es": "Para investigar", "en": "For research"}[expected] in page


def test_an_earlier_choice_beats_the_browser(visitor):
    visitor.get("/?lang=en")
    assert "For research" in visitor.get("/", headers={"Accept-Language": "es"}).text


def test_one_visitors_language_does_not_stick_for_the_next(visitor):
    assert "<h1>Informe de conformidad" in visitor.get("/conformance?lang=es").text
    assert "<h1>Conformance report" in visitor.get("/conformance?lang=en").text


def test_no_message_is_untranslated_or_stale():
    folder = Path(web.__file__).parent
    methods = [("**.py", "python"), ("templates/**", "jinja2")]
    used = {found[2] for found in extract_from_dir(folder, methods, {"templates/**": {"silent": "false"}})}
    with (folder / "translations/es.po").open("rb") as source:
        messages = [message for message in read_po(source) if message.id]
    assert {message.id for message in messages if message.string} == used
    for message in messages:
        assert set(re.findall(r"%\(\w+\)s", message.id)) == set(re.findall(r"%\(\w+\)s", message.string))


def test_every_route_is_documented(sample_site):
    manual = (Path(__file__).parents[2] / "docs/site.md").read_text("utf-8")
    for rule in sample_site.url_map.iter_rules():
        start = rule.rule.partition("<")[0]
        names = re.match(r"/<any\((.*?)\)", rule.rule)
        for route in [f"/{name}" for name in names[1].split(", ")] if names else [start]:
            assert f"`{route}" in manual


@pytest.mark.parametrize(
    ("accept", "media_type"),
    [
        ("text/turtle", "text/turtle"),
        ("application/n-triples", "application/n-triples"),
        ('application/ld+json;profile="http://www.w3.org/ns/json-ld#expanded"', "application/ld+json"),
        ("application/rdf+xml, text/turtle;q=0.9, text/html;q=0.2, */*;q=0.1", "application/rdf+xml"),
    ],
)
def test_a_work_negotiates_to_rdf(visitor, accept, media_type):
    path = first_work(visitor)
    redirect = visitor.get(path, headers={"Accept": accept})
    assert (redirect.status_code, "Accept" in redirect.vary) == (303, True)
    document = visitor.get(redirect.location)
    assert document.mimetype == media_type
    work = URIRef("http://id.loc.gov/ontologies/bibframe/Work")
    assert (URIRef(BASE + path[1:]), RDF.type, work) in Graph().parse(data=document.data, format=media_type)


def test_no_preference_is_html_and_an_impossible_one_is_406(visitor):
    path = first_work(visitor)
    assert visitor.get(path, headers={"Accept": "*/*"}).location == path + ".html"
    assert visitor.get(path, headers={"Accept": "image/png"}).status_code == 406


def paths_in_graph(app):
    graph = "\n".join(map(str, app.extensions["marc2rdf"].query("CONSTRUCT WHERE { ?s ?p ?o }")))
    return set(re.findall(f"<{re.escape(BASE)}([^>#]*)", graph))


def unresolved(app, paths):
    """The thousands of subfields and positions share their tag's page, so they are asked for as RDF."""
    client = app.test_client()
    documents = (f"/{path}.nt" if re.match(r"vocab/\w+/.{5}", path) else f"/{path}" for path in paths)
    assert len(paths) > 100
    return [each for each in documents if client.get(each, follow_redirects=True).status_code != 200]


def test_every_iri_of_the_sample_resolves(sample_site):
    assert unresolved(sample_site, paths_in_graph(sample_site)) == []


def test_every_iri_of_real_records_resolves(sample_site, make_site, corpus, tmp_path):
    records = min(corpus.glob("spanish/uba-books-*.mrc")).read_bytes().split(b"\x1d")[:25]
    (tmp_path / "real.mrc").write_bytes(b"\x1d".join(records) + b"\x1d")
    app = make_site(tmp_path / "real.mrc")
    assert unresolved(app, paths_in_graph(app) - paths_in_graph(sample_site)) == []


def test_links_keep_a_proxys_prefix(visitor):
    work, proxy = first_work(visitor), "http://localhost/pre/"
    assert visitor.get(work, base_url=proxy).location == f"/pre{work}.html"
    for path in ("/", "/search", f"{work}.html", "/conformance", "/vocab/", "/check", "/dumps", "/authors"):
        links = [
            link for _, _, link, _ in html.fromstring(visitor.get(path, base_url=proxy).text).iterlinks()
        ]
        assert [link for link in links if link.startswith("/") and not link.startswith("/pre/")] == []


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("bib/f250", ("Edition statement", "bf:editionStatement")),
        ("bib/f650a", ("Subject added entry", "bf:subject")),
        ("auth/f100", ("100$a",)),
        ("cepal/f2", ("Accession number",)),
        ("bib/f_24_24_24", ("do not describe this tag",)),
    ],
)
def test_a_tags_page(visitor, term, expected):
    page = visitor.get(f"/vocab/{term}.html?lang=en").text
    assert [text for text in expected if text not in page] == []


def test_headers(visitor):
    plain, packed = visitor.get("/"), visitor.get("/", headers={"Accept-Encoding": "gzip"})
    assert gzip.decompress(packed.data) == plain.data
    assert visitor.get("/", headers={"If-None-Match": plain.headers["ETag"]}).status_code == 304
    assert plain.headers["Content-Security-Policy"].startswith("default-src 'none'")


@pytest.mark.parametrize(
    "text", ['"', "AND (", "*", "\x00", "-1", "9" * 30, "ñ " * 2000, "%", "²"], ids=range(9)
)
def test_no_input_gives_an_error_page(visitor, text):
    for name in ("q", "page", "sort", "decade", "author", "language", "start", "rule", "level"):
        for path in ("/search", "/authors", "/conformance"):
            assert visitor.get(path, query_string={name: text}).status_code == 200


def test_the_dataset_describes_itself(visitor):
    graph = Graph().parse(data=visitor.get("/.well-known/void").data, format="turtle")
    dataset = graph.value(None, RDF.type, namespace.DCAT.Dataset)
    assert graph.value(dataset, namespace.DCTERMS.title) == Literal("Bibliografía de muestra")
    assert graph.value(dataset, namespace.VOID.sparqlEndpoint) == URIRef(BASE + "sparql")
    with visitor.get("/" + graph.value(dataset, namespace.VOID.dataDump).removeprefix(BASE)) as dump:
        assert gzip.decompress(dump.data).startswith(b"<")


def test_the_sitemap_lists_the_works(visitor):
    (page,) = etree.fromstring(visitor.get("/sitemap.xml").data).iterfind(".//{*}loc")
    listed = visitor.get("/" + page.text.removeprefix(BASE)).text
    assert f"<loc>{BASE}{first_work(visitor)[1:]}.html</loc>" in listed
    assert f"Sitemap: {BASE}sitemap.xml" in visitor.get("/robots.txt").text


def test_no_catalogue_is_503_and_names_no_file(tmp_path):
    response = web.create_app(tmp_path).test_client().get("/", headers={"Accept": "text/html"})
    assert response.status_code == 503
    assert str(tmp_path) not in response.text
