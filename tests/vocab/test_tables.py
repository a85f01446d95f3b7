"""The vocabulary against its sources."""

import csv

from marc2rdf.formats.vocabulary import SCHEMAS, elements
from marc2rdf.vocab import find


def test_every_printed_row_is_there_with_its_printed_codes(shared):
    with (shared / "sources/bna-requirements.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    printed = sorted(
        (row["tag"], row["element"], row["full"], row["minimal"])
        for row in rows
        if row["material"] != "All material types" or row["element"]
    )
    ours = []
    for each in elements("bib"):
        values = {"element": each.element, **each.levels} | {
            erratum.column: erratum.printed for erratum in each.errata
        }
        if each.source == "bna":
            ours.append((each.tag, values["element"], values["full"], values["minimal"]))
    assert sorted(ours) == printed


def test_everything_has_both_labels():
    for schema in SCHEMAS:
        for each in elements(schema):
            assert all(each.label) and all(
                all(text) for values in each.values.values() for text in values.values()
            )


def test_an_erratum_and_a_display_constant():
    assert (find("490$a").levels["full"], find("490$l").levels["full"]) == ("M", "A")
    assert {code: text.en for code, text in find("586").display_constants.items()} == {"#": "Awards"}
