"""Pages of awkward records: markup, private data, odd ids and deletions."""

import io
import json

import pytest
from lxml import etree, html
from records import iso2709, record

MARKUP = '</script><img src=x onerror="alert(1)">'
BROWSER = {"Accept": "text/html"}
HOSTILE = record(
    f"100 1# $a {MARKUP} $e {MARKUP}",
    f"245 10 $a {MARKUP} $c {MARKUP}",
    f"260 ## $a {MARKUP} $b {MARKUP}",
    f"500 ## $a {MARKUP}",
    "505 2# $a First part",
    "773 0# $t The host",
    "541 0# $a SECRET $a SECRET",
    f"650 #4 $a {MARKUP}",
    "650 94 $a Bad indicator",
    f"830 #0 $a {MARKUP}",
    "856 40 $u javascript:alert(1) $x SECRET",
    "856 40 $u https://example.org/text",
    "952 ## $a SECRET",
)
ODD_IDS = {
    "a/b": "a~2Fb",
    "x.ttl": "x~2Ettl",
    "ñ 1%": "%C3%B1%201%25",
    "00123.01": "00123.01",
    "..": "~2E~2E",
}


@pytest.fixture(scope="module")
def site(make_site):
    others = (record(f"245 00 $a Title of {each}", id=each) for each in (*ODD_IDS, "gone"))
    app = make_site(io.BytesIO(iso2709(HOSTILE, *others)))
    app.extensions["marc2rdf"].delete("gone")
    return app.test_client()


def test_markup_stays_text_and_private_data_stays_out(site):
    entities = html.fromstring(site.get("/work/1.html").text).xpath("//dd/a[starts-with(@href, '/')]/@href")
    assert len(entities) == 4
    paths = ["/work/1.html", "/record/1.html", "/search", "/authors", "/subjects", "/series", "/changes.html"]
    query = "/sparql?query=SELECT ?o { ?s ?p ?o FILTER(CONTAINS(STR(?s), '/record/')) }"
    pages = [site.get(path, headers=BROWSER).text for path in (*paths, *entities, query)]
    for page in pages:
        assert "&lt;img src=x" in page
        assert html.fromstring(page).xpath("//*[@onerror] | //a[starts-with(@href, 'javascript')]") == []
    others = ("/conformance", "/conformance.csv", "/record/1.marcxml", "/record/1.ttl", "/changes")
    assert not any("SECRET" in text for text in (*pages, *(site.get(path).text for path in others)))


def test_a_work_has_schema_org_and_its_online_copy(site):
    page = html.fromstring(site.get("/work/1.html").text)
    data = json.loads(page.xpath("//script[@type='application/ld+json']/text()")[0])
    assert (data["@type"], data["name"]) == ("Book", MARKUP)
    assert page.xpath("//a[@href='https://example.org/text']")


def test_notes_stand_under_their_display_constants(site):
    page = html.fromstring(site.get("/work/1.html?lang=en").text)
    under = {term.text: term.getnext().text_content() for term in page.iter("dt")}
    assert (under["Partial contents"], under["In"]) == ("First part", "The host")


def test_a_finding_is_on_the_very_field(site):
    page = html.fromstring(site.get("/record/1.html").text)
    assert page.xpath("//tr[@id='650-2']//ul[@class='findings']")
    assert not page.xpath("//tr[@id='650']//ul[@class='findings']")


@pytest.mark.parametrize(("identifier", "segment"), ODD_IDS.items())
def test_odd_ids_open(site, identifier, segment):
    assert site.get(f"/work/{segment}").location == f"/work/{segment}.html"
    assert f"Title of {identifier}".rstrip(".") in site.get(f"/work/{segment}.html").text


def test_a_deleted_record_is_gone_and_in_the_feed(site):
    assert [site.get(f"/work/{each}", headers=BROWSER).status_code for each in ("gone", "never")] == [
        410,
        404,
    ]
    (tombstone,) = etree.fromstring(site.get("/changes").data).iterfind("{*}deleted-entry")
    assert tombstone.get("ref").endswith("/record/gone")
