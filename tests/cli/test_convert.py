"""`convert`, from the command line."""

import gzip
import subprocess

import pyoxigraph as ox
import pytest
from rdflib import Graph
from records import iso2709, record

from marc2rdf import sample


@pytest.mark.parametrize(
    "name",
    ["spanish/facet.xml", "spanish/uba-authorities-bodies.mrc", "gpo/guam.mrc", "international/gwu.xml"],
)
def test_output_parses_strictly_and_is_the_same_with_any_jobs(corpus, name):
    command = ["marc2rdf", "convert", corpus / name, "--to", "nt", "--jobs"]
    one, two = (subprocess.run([*command, jobs], capture_output=True).stdout for jobs in "12")
    assert one == two
    quads = list(ox.parse(one, ox.RdfFormat.N_TRIPLES))
    assert quads and not any(isinstance(quad.subject, ox.BlankNode) for quad in quads)


def test_every_rdf_format_holds_the_same_graph(cli):
    formats = {"nt": "nt", "ttl": "turtle", "rdfxml": "xml", "jsonld": "json-ld"}
    graphs = [
        set(Graph().parse(data=cli("convert", *sample.paths(), "--to", to).stdout, format=name))
        for to, name in formats.items()
    ]
    assert graphs[0] and all(graph == graphs[0] for graph in graphs)


def test_every_record_is_accounted_for(cli, tmp_path):
    good, clash = iso2709(record("245 00 $a Uno")), iso2709(record("245 00 $a Otro"))
    holdings = iso2709(record("852 ## $a BN", id="2", leader="00000ny  a22000003n 4500"))
    result = cli(
        "convert",
        "-",
        "-o",
        tmp_path / "out.nt.gz",
        "--rejects",
        tmp_path / "bad",
        stdin=good + clash + holdings + good,
    )
    assert result.exit_code == 1
    assert "Read 4: 1 accepted, 1 rejected, 0 deletions, 2 set aside." in result.stderr
    assert (tmp_path / "bad").read_bytes() == clash
    assert b'"Uno" .' in gzip.decompress((tmp_path / "out.nt.gz").read_bytes())


def test_a_missing_file_is_named_in_spanish_and_leaves_no_output(cli, tmp_path):
    result = cli("convert", "nada.mrc", "-o", tmp_path / "out.ttl", "--lang", "es")
    assert result.exit_code == 2 and "nada.mrc: no se puede leer" in result.stderr
    assert not list(tmp_path.iterdir())
