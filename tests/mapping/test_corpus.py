"""What holds of the BIBFRAME layer of every real record, and of the sample."""

import csv
import re
from collections import defaultdict

import pyoxigraph as ox
import pytest
import rdflib

import marc2rdf
from marc2rdf import sample
from marc2rdf.mapping import rule_set
from marc2rdf.pipeline.configuration import Configuration
from marc2rdf.pipeline.conversion import Conversion
from marc2rdf.pipeline.prepare import Origin, prepare
from marc2rdf.rdf.iris import Iris

IRIS = Iris()
BF, BFLC = IRIS.namespace("bf"), IRIS.namespace("bflc")
TYPE, LABEL = IRIS.namespace("rdf") + "type", IRIS.namespace("rdfs") + "label"
# Terms that the reference converter 3.1 writes, and that BIBFRAME 2.6 does not have yet.
NEWER_TERMS = """KeyMode MediumComponent MediumOfPerformance OpusNumber SerialNumber ThematicCatalogNumber
    ensembleSize keyMode mediumComponent mediumComponentQualifier mediumOfPerformance"""
DAY = r"-?[0-9X]{4}(-(0[1-9]|1[0-2]|XX)(-(0[1-9]|[12][0-9]|3[01]|XX))?)?[?~%]?"
EDTF = re.compile(rf"{DAY}(/({DAY}|\.\.))?")
STRAY = re.compile(r"([,:;/=]|\s[.+]|--|\w{7}\.|[^.]\.\.)$|^\s|\s$")


def triples_of(paths):
    conversion = Conversion("nt", Configuration(), ("bibframe",), include_private=True)
    for path in paths:
        converted = [conversion(prepare(record, Origin(), None)) for record in marc2rdf.read(path)]
        shared = {text for each in converted for text in each.shared}
        yield from ox.parse(b"".join([*(each.own for each in converted), *shared]), ox.RdfFormat.N_TRIPLES)


@pytest.fixture(scope="module")
def objects_by_property(corpus):
    """The distinct values of each property."""
    patterns = (
        "international/*",
        "spanish/[bf]*",
        "spanish/*-1.mrc",
        "gpo/guam*",
        "encodings/jazz*",
        "*/*.seq",
    )
    values = defaultdict(set)
    for triple in triples_of(path for pattern in patterns for path in sorted(corpus.glob(pattern))):
        is_shared = "#" not in triple.subject.value and triple.subject.value.startswith(IRIS.base)
        name = "heading" if is_shared and triple.predicate.value == LABEL else triple.predicate.value
        values[name].add(triple.object)
    return values


def test_every_term_is_in_an_ontology(objects_by_property, shared):
    known = {BF + name for name in NEWER_TERMS.split()}
    for name in ("bibframe-2.6.rdf", "bflc-3.0.rdf"):
        known |= {quad.subject.value for quad in ox.parse(path=shared / "reference" / name, lenient=True)}
    used = {*objects_by_property, *(term.value for term in objects_by_property[TYPE])}
    assert len(used) > 200
    assert {term for term in used if term.startswith((BF, BFLC))} - known == set()


def test_no_title_or_heading_ends_in_isbd_punctuation(objects_by_property):
    texts = {
        term.value
        for name in ("heading", BF + "mainTitle", BF + "subtitle")
        for term in objects_by_property[name]
    }
    assert len(texts) > 10_000
    assert [text for text in texts if STRAY.search(text)] == []


def test_no_literal_is_ill_typed(objects_by_property):
    literals = {
        term for terms in objects_by_property.values() for term in terms if isinstance(term, ox.Literal)
    }
    typed = [term for term in literals if not term.language and not term.datatype.value.endswith("#string")]
    assert len({term.datatype for term in typed}) == 5
    for term in typed:
        if term.datatype.value.endswith("edtf"):
            assert EDTF.fullmatch(term.value)
        else:
            assert rdflib.Literal(term.value, datatype=term.datatype.value).ill_typed is False


def test_every_tag_that_the_reference_converts_has_a_rule(shared):
    converted = set()
    for line in (shared / "reference/lc-conversion-spec.tsv").read_text("utf-8").splitlines():
        _, heading, *conversion = [*line.split("\t"), ""]
        if re.match(r"\d{3} ?[-–]", heading) and not re.match("nac|ignore", "".join(conversion)):
            converted.add(heading[:3])
    assert len(converted) > 160
    # The leader's rules read the first three; an 880 goes through its twin's.
    assert converted - rule_set().by_tag["bibliographic"].keys() == {"000", "001", "003", "880"}


def test_the_sample_meets_the_interoperability_profiles(shared):
    store = ox.Store()
    store.extend(triples_of(sample.paths()))
    checked = set()
    for path in (shared / "reference/interoperability").glob("*_[AIW]*.tsv"):
        kind = path.name.partition("_")[0]
        works = f"?w a bf:Text, bf:{kind} ; bf:hasInstance ?i"
        nodes = f"{works} . ?w (bf:hasInstance?/(bf:title|bf:adminMetadata)?) ?node"
        for row in csv.DictReader(path.read_text("utf-8-sig").splitlines(), delimiter="\t"):
            if (row["severity"] or "").strip() == "Violation":
                targets = ", ".join(row["target"].split(";"))
                test = f"EXISTS {{ ?node {row['propertyID']} [] }}"
                query = f"SELECT ?node ({test} AS ?has) {{ {nodes} . ?node a {targets} }}"
                for node, has in store.query(query, prefixes=IRIS.prefixes()):
                    assert has.value == "true", (node, row["propertyID"])
                    checked.add((kind, row["target"]))
    assert {("Monograph", "bf:Print"), ("Serial", "bf:Print"), ("Serial", "bf:AdminMetadata")} <= checked
