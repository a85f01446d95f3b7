"""`dump`, from the command line."""

import gzip
from hashlib import sha256

import pyoxigraph as ox
import pytest

from marc2rdf import Catalog


@pytest.mark.parametrize(("pattern", "to"), [("*.nt.gz", "nt"), ("*xml.gz", "marcxml")])
def test_it_writes_the_public_export_and_prints_its_sum(cli, own_catalog, pattern, to):
    result = cli("dump", "--catalog", own_catalog)
    assert (result.exit_code, result.stdout) == (0, "")
    (path,) = (own_catalog / "dumps").glob(pattern)
    content = gzip.decompress(path.read_bytes())
    assert b"Libro 1" in content and b"SECRET" not in content and b"Libro 4" not in content
    assert content == cli("export", "--catalog", own_catalog, "--to", to).stdout_bytes
    digest = sha256(path.read_bytes()).hexdigest()
    assert f"{digest}  {path.resolve()}\n" in result.stderr
    assert f"{digest}  {path.name}\n" in (own_catalog / "dumps/SHA256SUMS").read_text()


def test_it_has_the_whole_graph_with_its_vocabulary_and_shapes(own_catalog):
    catalog = Catalog(own_catalog)
    with gzip.open(catalog.dump()[0].path) as dump:
        dumped = {quad.triple for quad in ox.parse(dump, ox.RdfFormat.N_TRIPLES)}
    assert dumped == set(catalog.query("CONSTRUCT WHERE { ?s ?p ?o }"))


def test_nothing_is_written_while_more_is_withheld_than_the_catalogue_knows(cli, own_catalog):
    (own_catalog / "marc2rdf.toml").write_text('withhold = ["590"]\n')
    result = cli("dump", "--catalog", own_catalog)
    assert result.exit_code == 2 and "marc2rdf rebuild" in result.stderr
    assert not list(own_catalog.glob("dumps/*"))


def test_no_catalogue(refuses_a_missing_catalog):
    refuses_a_missing_catalog("dump")
