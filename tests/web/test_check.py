"""/check, with good input and bad."""

import gzip
import io

import pytest
from rdflib import Graph, Literal
from records import iso2709, record

RECORD = iso2709(record("245 10 $a El túnel"))


def upload(client, data, **form):
    return client.post("/check?lang=en", data={"file": (io.BytesIO(data), "file"), **form})


@pytest.mark.parametrize("data", [RECORD, gzip.compress(RECORD)], ids=["plain", "gzip"])
def test_a_file_gets_its_report_and_its_rdf(visitor, data):
    assert "0 of 1 bibliographic records" in upload(visitor, data).text
    assert ",1,bibliographic,1,violation,008," in upload(visitor, data, output="csv").text
    graph = Graph().parse(data=upload(visitor, data, output="ttl").data, format="turtle")
    assert (None, None, Literal("El túnel")) in graph


@pytest.mark.parametrize(
    ("data", "status"),
    [
        (b"", 400),
        (b"not a record", 400),
        (gzip.compress(RECORD)[:30], 400),
        (b"0" * 30_000, 413),
        (gzip.compress(b"0" * 1_000_000), 413),
        (gzip.compress(gzip.compress(b"0" * 1_000_000)), 413),
    ],
    ids=["empty", "prose", "cut", "large", "large unpacked", "packed twice"],
)
def test_bad_input_is_explained(visitor, data, status):
    response = upload(visitor, data)
    assert (response.status_code, 'role="alert"' in response.text) == (status, True)
