"""Loads and updates."""

import gzip
import hashlib
import io
import json
import sqlite3
import zlib
from contextlib import closing
from pathlib import Path

import pyoxigraph as ox
import pytest
from exports import isis_id
from records import BOOK_LEADER, authority, book, file, iso2709, record

import marc2rdf
from marc2rdf import Catalog
from marc2rdf.catalog.locking import sole_writer
from marc2rdf.errors import CatalogError


def test_an_update_is_counted(catalog):
    catalog.load(file(book(1), book(2), book(3)))
    gone = record("245 00 $a x", id="3", leader="00000dam a2200000 a 4500")
    totals = catalog.load(file(book(1), book(2, "500 ## $a Nota"), gone, book(4)))
    assert (totals.new, totals.changed, totals.unchanged, totals.deleted) == (1, 1, 1, 1)
    with catalog.view() as view:
        assert (view.record("3").status, view.record("5").status) == ("gone", "unknown")


def test_another_agency_is_a_collision(catalog):
    catalog.load(file(book(1, "003 AR-A")))
    assert catalog.load(file(book(1, "003 AR-B"))).rejected == 1


def test_replace_deletes_no_more_than_a_tenth_unless_forced(catalog):
    catalog.load(file(*map(book, range(10))))
    with pytest.raises(CatalogError, match="--force"):
        catalog.load(file(*map(book, range(8))), replace=True)
    assert len(catalog) == 10
    assert catalog.load(file(*map(book, range(8))), replace=True, force=True).deleted == 2


def test_an_authority_takes_over_its_heading(catalog):
    catalog.load(file(book(1, "100 1# $a Godoy, Lucila")))
    with catalog.view() as view:
        ((heading, _),) = view.record("1").headings
    catalog.load(file(authority("100 1# $a Mistral, Gabriela", "400 1# $a Godoy, Lucila", id="a")))
    with catalog.view() as view:
        assert view.entity(heading.path)[:2] == ("moved", "agent/auth-a")
    assert catalog.search("mistral").page.total == 1


def test_search_ignores_accents_and_the_form_of_an_isbn(catalog):
    catalog.load(file(book(1, "500 ## $a Hormigón", "020 ## $a 031242230X (rúst.)"), book(2)))
    for query in ("HORMIGON", "978-0-312-42230-1", "0-312-42230-x", '"hormigón* ('):
        assert [card.id for card in catalog.search(query).page.items] == ["1"]


def test_search_ignores_the_accents_of_any_script(catalog):
    catalog.load(file(record("245 00 $a Łódź Ελλάδα Straße", "100 1# $a Søren")))
    assert [catalog.search(query).page.total for query in ("lodz", "ελλαδα", "strasse", "soren")] == [1] * 4


def test_spanish_order(catalog):
    catalog.load(file(book(1, *(f"650 #4 $a {word}" for word in ("Zorro", "Álamo", "Ñandú", "Nube", "Oso")))))
    with catalog.view() as view:
        assert [each.label for each in view.index("subjects").items] == [
            "Álamo",
            "Nube",
            "Ñandú",
            "Oso",
            "Zorro",
        ]


def test_a_second_writer_and_a_newer_format_are_refused(catalog):
    catalog.load(file(book(1)))
    with sole_writer(catalog.path), pytest.raises(CatalogError, match="Another process"):
        catalog.delete("1")
    sqlite3.connect(catalog.path / "catalog.sqlite").execute("PRAGMA user_version = 99").connection.close()
    with pytest.raises(CatalogError, match="format 99"):
        len(catalog)


def test_rebuild_backup_and_export(tmp_path, catalog, cli):
    whole = book(1, "541 ## $a SECRET")
    catalog.load(file(whole))
    catalog.rebuild(base="https://example.org/")
    catalog.backup(tmp_path / "copy")
    assert Catalog(tmp_path / "copy").query("ASK { <https://example.org/work/1> a bf:Work }")
    assert cli(
        "export", "--catalog", catalog.path, "--to", "mrc", "--include-private"
    ).stdout_bytes == iso2709(whole)
    for to in ("nt", "marcxml"):
        public = cli("export", "--catalog", catalog.path, "--to", to).stdout
        assert "Libro 1" in public and "SECRET" not in public


def test_replace_keeps_other_kinds_other_prefixes_and_rejected_records(catalog):
    catalog.load(file(*map(book, range(20)), authority("150 ## $a Agua", id="a")))
    catalog.load(file(book(1)), id_prefix="other-")
    kept = [book(number) for number in range(2, 20)]
    collision = book(1, "003 AR-B")
    catalog.load(file(book(1, "003 AR-A")))
    totals = catalog.load(file(*kept, collision), replace=True)
    assert (totals.deleted, totals.rejected, totals.unchanged) == (1, 1, 18)
    assert {each.id for each in catalog.records()} == {"a", "other-1", *map(str, range(1, 20))}


@pytest.mark.parametrize("status", "dsx")
def test_a_deleted_authority_sends_readers_to_its_heading(catalog, status):
    catalog.load(file(book(1, "100 1# $a Paz, Ana"), authority("100 1# $a Paz, Ana", id="a")))
    gone = record("100 1# $a Paz, Ana", id="a", leader=f"00000{status}z  a2200000n  4500")
    assert catalog.load(file(gone)).deleted == 1
    with catalog.view() as view:
        ((heading, _),) = view.record("1").headings
        assert view.entity("agent/auth-a")[:2] == ("moved", heading.path)
    catalog.load(file(authority("100 1# $a Paz, Ana María", "400 1# $a Paz, Ana", id="b")))
    with catalog.view() as view:
        assert view.entity("agent/auth-a")[:2] == ("moved", "agent/auth-b")
    catalog.delete("1")
    catalog.delete("b", authority=True)
    with catalog.view() as view:
        assert [view.entity(path).status for path in ("agent/auth-b", heading.path)] == ["gone", "gone"]


def test_which_links_name_an_authority(catalog):
    headings = {
        "650 #4 $a Hidrología $9 1": "subject/auth-1",
        "650 #4 $a Hidrología $0 (AR-X)1": "subject/auth-1",
        "700 1# $a Paz, A. $0 http://id.loc.gov/authorities/names/n79007035": "agent/auth-3",
        "650 #4 $a Hidrología $0 (AR-Y)1": None,
        "650 #4 $a Agua $x Historia $9 1": None,
        "700 1# $a Agua, Ana $9 1": None,
        "710 2# $a Universidad. $b Biblioteca $9 2": None,
        "650 #4 $a Ríos": None,
    }
    authorities = [
        authority("003 AR-X", "150 ## $a Agua", "450 ## $a Ríos", id="1"),
        authority("110 2# $a Universidad", id="2"),
        authority("010 ## $a n  79007035", "100 1# $a Paz, Ana", id="3"),
        authority("150 ## $a Cursos de agua", "450 ## $a Ríos", id="4"),
    ]
    catalog.load(file(*(book(number, field) for number, field in enumerate(headings)), *authorities))
    with catalog.view() as view:
        paths = [view.record(str(number)).headings[0][0].path for number in range(len(headings))]
    assert [path if "/auth-" in path else None for path in paths] == list(headings.values())


def test_a_linking_entry_points_to_the_record_while_that_is_loaded(catalog):
    def hosts():
        pairs = catalog.query("SELECT ?w ?host { ?w bf:relation/bf:associatedResource ?host }")
        ids = ([term.value.partition("work/")[2] for term in pair] for pair in pairs)
        return {part: host for part, host in ids if "#" not in host}

    links = {"bare": "7", "own": "(AR-X)7", "oclc": "(OCoLC)123", "stranger": "(OCoLC)7", "other": "(AR-Y)7"}
    catalog.load(file(*(book(name, f"773 0# $t Sur $g p. 3 $w {link}") for name, link in links.items())))
    assert hosts() == {}
    catalog.load(file(book(7, "003 AR-X", "035 ## $a (OCoLC)ocm00000123")))
    assert hosts() == {"bare": "7", "own": "7", "oclc": "7"}
    assert catalog.query("ASK { <http://localhost:8000/work/bare> bf:relation/bf:part 'p. 3' }")
    catalog.delete("7")
    assert hosts() == {}
    assert catalog.query(
        "ASK { <http://localhost:8000/work/bare> bf:relation/bf:associatedResource/bf:title [] }"
    )


def test_a_change_of_settings_or_mapping_asks_for_a_rebuild(catalog, monkeypatch):
    settings = catalog.path / "marc2rdf.toml"
    catalog.load(file(book(1, "590 ## $a SECRET")))
    settings.write_text('# Ours.\nwithhold = ["590"]\n')
    with pytest.raises(CatalogError, match=r"withhold.*rebuild"):
        catalog.search("secret")
    catalog.rebuild(base="https://example.org/")
    assert catalog.search("secret").page.total == 0 and "# Ours." in settings.read_text()
    monkeypatch.setattr("marc2rdf.mapping.VERSION", 999)
    with pytest.raises(CatalogError, match=r"mapping.*rebuild"):
        catalog.load(file(book(2)))
    assert len(catalog) == 1


def test_a_catalogue_of_format_1_is_upgraded_whole(catalog):
    fields = [["001", " ", " ", [], "7"], ["245", "0", "0", [["a", "Antiguo"]], None]]
    stored = zlib.compress(json.dumps([BOOK_LEADER, "7", "", "marc", False, fields, [], []]).encode())
    catalog.path.mkdir()
    with closing(sqlite3.connect(catalog.path / "catalog.sqlite")) as db, db:
        db.executescript((Path(__file__).parent / "format-1.sql").read_text())
        db.execute("INSERT INTO records VALUES (1, 'bibliographic', '7', 'marc', '', '', ?)", (stored,))
    with pytest.raises(CatalogError, match=r"older format 1.*rebuild"):
        len(catalog)
    catalog.rebuild()
    assert [card.id for card in catalog.search("antiguo").page.items] == ["7"]
    with catalog.view() as view:
        assert [view.record("8").status, view.entity("agent/gone").status] == ["gone", "gone"]


def test_dumps_match_their_checksums_and_the_graph(catalog):
    catalog.load(file(book(1, "100 1# $a Paz, Ana"), authority("100 1# $a Paz, Ana", id="a")))
    triples, marc = catalog.dump()
    for each in (triples, marc):
        assert (
            f"{hashlib.sha256(each.path.read_bytes()).hexdigest()}  {each.name}"
            in (each.path.parent / "SHA256SUMS").read_text()
        )
    dumped = {
        quad.triple for quad in ox.parse(gzip.decompress(triples.path.read_bytes()), ox.RdfFormat.N_TRIPLES)
    }
    own = {triple for triple in dumped if "id.loc.gov" not in triple.subject.value}
    assert len(own) > 50 and own <= set(catalog.query("CONSTRUCT WHERE { ?s ?p ?o }"))
    assert [each.id for each in marc2rdf.read(marc.path)] == ["1", "a"]


def test_a_private_export_resolves_authorities(catalog, cli):
    catalog.load(file(book(1, "100 1# $a Paz, Ana", "942 ## $n 1"), authority("100 1# $a Paz, Ana", id="a")))
    exported = cli("export", "--catalog", catalog.path, "--to", "nt", "--include-private").stdout
    assert "bibframe/agent> <http://localhost:8000/agent/auth-a> ." in exported


def test_the_universitys_headings_resolve_whichever_comes_first(corpus, tmp_path):
    books, bodies = (corpus / f"spanish/uba-{name}.mrc" for name in ("books-1", "authorities-bodies"))
    query = "SELECT DISTINCT ?a { ?c bf:agent ?a FILTER CONTAINS(STR(?a), '/auth-') }"
    found = []
    for name, order in (("a", (books, bodies)), ("b", (bodies, books))):
        for path in order:
            Catalog(tmp_path / name).load(path)
        found.append({row[0].value.partition("auth-")[2] for row in Catalog(tmp_path / name).query(query)})
    known = {each.id for each in marc2rdf.read(bodies)}
    linked = {
        number for each in marc2rdf.read(books) for f in each.get("110", "710") for number in f.values("9")
    }
    assert found[0] == found[1] and len(found[0] & linked) >= 0.9 * len(linked & known) > 0


def test_rows_that_waited_on_disk_all_arrive(catalog, monkeypatch):
    monkeypatch.setattr("marc2rdf.catalog.change.postponed._MOST_WAITING", 1000)
    catalog.load(file(*(book(number, f"650 #4 $a Tema {number % 3}") for number in range(450))))
    found = catalog.search("libro")
    assert found.page.total == 450
    assert [each.count for each in found.facets["subject"]] == [150] * 3
    with catalog.view() as view:
        assert len(view.works(found.facets["subject"][0].value, size=200).items) == 150


def test_a_load_from_python_uses_the_catalogues_cepal_table(catalog):
    catalog.path.mkdir()
    (catalog.path / "marc2rdf.toml").write_text('cepal-table = "own.tsv"')
    (catalog.path / "own.tsv").write_text("99\t590 ##$a\n")
    catalog.load(io.BytesIO(isis_id({2: "7", 6: "m", 18: "El agua", 99: "local"}).encode()))
    assert [each.first("590", "a") for each in catalog.records()] == ["local"]
