"""`export`, from the command line."""

import gzip

import pymarc
import pyoxigraph as ox


def test_by_default_it_prints_public_turtle_and_says_what_it_withheld(cli, small_catalog):
    result = cli("export", "--catalog", small_catalog)
    assert result.exit_code == 0 and "@prefix" in result.stdout
    values = {quad.object for quad in ox.parse(result.stdout, ox.RdfFormat.TURTLE)}
    assert ox.Literal("Libro 1") in values and not values & {ox.Literal("SECRET"), ox.Literal("Libro 4")}
    assert "Withheld:" in result.stderr and "--include-private" in result.stderr


def test_the_name_of_the_output_chooses_format_and_compression(cli, small_catalog, tmp_path):
    result = cli("export", "--catalog", small_catalog, "--include-private", "-o", tmp_path / "all.mrc.gz")
    assert (result.exit_code, result.stdout) == (0, "")
    records = list(pymarc.MARCReader(gzip.decompress((tmp_path / "all.mrc.gz").read_bytes())))
    assert sorted(each["001"].data for each in records) == ["1", "1", "2", "3", "4"]
    assert [field["a"] for each in records for field in each.get_fields("952")] == ["SECRET"]


def test_one_layer_comes_without_the_other(cli, small_catalog):
    bibframe, marc = (
        cli("export", "--catalog", small_catalog, "--to", "nt", "--layers", layer).stdout
        for layer in ("bibframe", "marc")
    )
    assert "/mainTitle>" in bibframe and "/f245a>" not in bibframe
    assert "/f245a>" in marc and "/mainTitle>" not in marc


def test_a_misspelt_layer_gets_the_right_names_and_leaves_no_output(cli, small_catalog, tmp_path):
    result = cli("export", "--catalog", small_catalog, "--layers", "bibfram", "-o", tmp_path / "out.nt")
    assert result.exit_code == 2 and "bibframe" in result.stderr
    assert not list(tmp_path.iterdir())


def test_no_catalogue(refuses_a_missing_catalog):
    refuses_a_missing_catalog("export")
