"""The sample, with a merge and some awkward records, as a catalogue and as tables."""

import pytest
from records import file, record

from marc2rdf import Catalog, sample
from marc2rdf.linking.decisions import Decision

AWKWARD = [
    record(
        "020 ## $a 0-306-40615-2",
        "082 04 $a 863",
        "100 1# $a Paz, Ana",
        '245 10 $a =SUM(1,2) "río"',
        "264 #1 $a Lima : $b Sol|Luna, $c 1950",
        "264 #1 $a Madrid : $b Taurus",
        "650 #0 $a Rivers $z Peru",
        "700 1# $a Sol, Eva, $e ilustradora",
        "700 1# $a Mar, Luz, $e traductora",
        id="007",
    ),
    record("100 1# $a Pas, Anna", "245 10 $a Sal gruesa", id="-8"),
    record("500 ## $a Sin título", id="9"),
    record("245 00 $a Suprimido", "942 ## $n 1", id="10"),
]


@pytest.fixture(scope="session")
def tabled_catalog(tmp_path_factory):
    catalog = Catalog(tmp_path_factory.mktemp("tabled") / "catalog")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("marc2rdf.catalog.load.steps.reference_triples", lambda _: b"")
        catalog.load(*sample.paths(), file(*AWKWARD))
        with catalog.view() as view:
            paths = {each.label: each.path for each in view.entities_of("agent")}
        catalog.decide([Decision(paths["Paz, Ana"], paths["Pas, Anna"], "same")])
    catalog.dump()
    return catalog


@pytest.fixture(scope="session")
def exported_tables(tabled_catalog, cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("exported") / "tables"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("marc2rdf.exchange.tables.files._ROWS_IN_A_GROUP", 20)
        for to in ("csv", "parquet"):
            assert cli("export", "--catalog", tabled_catalog.path, "--to", to, "-o", folder).exit_code == 0
    return folder
