"""`explain`, from the command line."""

import pytest


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("245a", "bf:mainTitle"),
        ("008/35", "Language"),
        ("auth:040", "auth:f040"),
        ("cepal:18", "cepal:f18"),
        ("490a", "printed as “A”"),
        ("260", "Mapping rule: imprint (marc2rdf/mapping/rules/provision.py, line "),
        ("595", "Local notes"),
    ],
)
def test_explain(cli, name, words):
    assert words in cli("explain", name).stdout
