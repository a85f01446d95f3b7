"""Exports, dumps and backups."""

import gzip
import hashlib

import pyoxigraph as ox
from records import authority, book, file, iso2709

import marc2rdf
from marc2rdf import Catalog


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
