"""The IRIs of agents, subjects and hubs. They are published, so they never change.

In heading_keys.tsv the paths are frozen from the released code. The groups follow docs/data-model.md and
docs/mapping.md: they say which headings name one entity.
"""

import csv
import re
from collections import defaultdict
from functools import cache
from pathlib import Path

import pytest
from records import record

import marc2rdf

BASE = "https://example.org/"
BF = "http://id.loc.gov/ontologies/bibframe/"
LINES = (Path(__file__).parent / "heading_keys.tsv").read_text("utf-8").splitlines()
VECTORS = list(
    csv.DictReader((line for line in LINES if line[0] != "#"), delimiter="\t", quoting=csv.QUOTE_NONE)
)


@cache
def path_of(fields):
    """The path of the entity that the last of these fields gives the work."""
    text = re.sub(r"\\u(\w{4})", lambda match: chr(int(match[1], 16)), fields)
    *earlier, last = text.split(" | ")
    (path,) = entities(*earlier, last) - entities(*earlier)
    return path


def entities(*fields):
    """The paths of the shared entities that a work with these fields points to."""
    graph = marc2rdf.to_graph(record("245 00 $a Libro", *fields), base=BASE, layers="bibframe")
    links = {BF + name for name in ("agent", "subject", "genreForm", "expressionOf", "associatedResource")}
    return {
        value.removeprefix(BASE)
        for subject, link, value in graph
        if subject.startswith(f"{BASE}work/")
        and str(link) in links
        and re.fullmatch(f"{BASE}(agent|subject|hub)/[^#]+", value)
    }


def slug_of(fields):
    return re.fullmatch(r"\w+/(.+)-[0-9a-f]{10}", path_of(fields))[1]


@pytest.mark.parametrize("vector", VECTORS, ids=lambda vector: vector["group"])
def test_a_heading_keeps_its_published_path(vector):
    assert path_of(vector["fields"]) == vector["path"]


def test_the_headings_of_a_group_name_one_entity():
    paths = defaultdict(set)
    for vector in VECTORS:
        paths[vector["group"]].add(path_of(vector["fields"]))
    assert paths and not {group: found for group, found in paths.items() if len(found) > 1}


def test_no_two_groups_name_the_same_entity():
    groups = defaultdict(set)
    for vector in VECTORS:
        groups[path_of(vector["fields"])].add(vector["group"])
    assert groups and not {path: found for path, found in groups.items() if len(found) > 1}


@pytest.mark.parametrize(
    ("name", "slug"),
    [
        ("Peña & Ibáñez, S.A.", "pena-ibanez-s-a"),
        ("Институт", "x"),
        ("a" * 40, "a" * 40),
        ("a" * 41, "a" * 40),
        ("¡" + "a" * 41, "a" * 39),
        ("a" * 39 + " b", "a" * 39),
    ],
)
def test_a_slug_is_at_most_40_plain_characters(name, slug):
    assert slug_of(f"110 2# $a {name}") == slug
