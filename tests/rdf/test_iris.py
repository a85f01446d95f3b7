"""Ids inside IRIs."""

import pytest

from marc2rdf.rdf.iris import decode_id, encode_id


@pytest.mark.parametrize(
    ("identifier", "segment"),
    [
        ("ab 12", "ab%2012"),
        ("a/b", "a~2Fb"),
        ("00123.01", "00123.01"),
        ("..", "~2E~2E"),
        ("x.ttl", "x~2Ettl"),
        ("a~2Fb", "a~7E2Fb"),
        ("ñ", "%C3%B1"),
    ],
)
def test_an_id_is_one_reversible_segment(identifier, segment):
    assert (encode_id(identifier), decode_id(segment)) == (segment, identifier)
