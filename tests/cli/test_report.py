"""`report`, from the command line."""

import csv
import io

import pytest


def findings(result):
    """The rows of a CSV report, without the columns that say where a record was read."""
    rows = csv.DictReader(io.StringIO(result.stdout))
    return [(row["kind"], row["id"], row["severity"], row["rule"], row["message"]) for row in rows]


def test_it_says_how_many_reach_the_level(cli, small_catalog):
    result = cli("report", "--catalog", small_catalog, "--level", "minimal")
    assert result.exit_code == 1
    assert "0 of 4 bibliographic records" in result.stdout and "minimal level" in result.stdout


@pytest.mark.parametrize("level", ["full", "minimal"])
def test_it_finds_what_validate_finds_in_the_same_records(cli, small_catalog, level):
    records = cli("export", "--catalog", small_catalog, "--to", "mrc", "--include-private").stdout_bytes
    flags = ("--report", "csv", "--level", level)
    reported = findings(cli("report", "--catalog", small_catalog, *flags))
    assert reported and reported == findings(cli("validate", "-", *flags, stdin=records))


def test_the_status_is_0_once_every_broken_rule_is_waived_unless_strict(cli, small_catalog):
    command = ("report", "--catalog", small_catalog, "--report", "csv")
    waivers = [f"--waive={rule}" for rule in {row[3] for row in findings(cli(*command))}]
    result = cli(*command, *waivers)
    assert result.exit_code == 0 and {row[2] for row in findings(result)} == {"warning"}
    assert cli(*command, *waivers, "--strict").exit_code == 1


def test_an_unknown_level_gets_the_right_names(cli, small_catalog):
    result = cli("report", "--catalog", small_catalog, "--level", "completo")
    assert result.exit_code == 2 and "minimal" in result.stderr


def test_no_catalogue(refuses_a_missing_catalog):
    refuses_a_missing_catalog("report")
