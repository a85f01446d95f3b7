"""What is withheld of one record."""

from records import authority, record

import marc2rdf
from marc2rdf.marc.privacy import Privacy

PRIVATE = [
    "361 0# $a SECRET",
    "541 ## $a SECRET",
    "355 0# $a SECRET",
    "852 ## $a BN $p SECRET $x SECRET",
    "876 ## $a SECRET",
    "856 40 $u http://example.org/ $l SECRET $k SECRET",
    "952 ## $a SECRET",
    "CAT ## $a SECRET",
    "561 0# $6 880-01 $a SECRET",
    "880 1# $6 561-01 $a SECRET",
    "880 ## $6 541-00 $a SECRET",
]


def test_private_data_is_withheld_unless_asked_for():
    book = record("245 00 $a Uno", "541 1# $a Donación pública", "590 ## $a Nota local", *PRIVATE)
    public = marc2rdf.to_graph(book).serialize(format="nt")
    assert "SECRET" not in public
    assert "Donación pública" in public and "Nota local" in public
    assert "SECRET" in marc2rdf.to_graph(book, include_private=True).serialize(format="nt")
    assert Privacy().public(book).withheld == len(PRIVATE)


def test_settings_change_what_is_withheld():
    privacy = Privacy(withhold=["59X", "auth:670"], publish=["952$o"])
    shown = privacy.public(record("590 ## $a a", "952 ## $o 863 $p 123")).record
    assert [(field.tag, field.subfields) for field in shown.fields[1:]] == [("952", [("o", "863")])]
    assert not privacy.public(authority("670 ## $a a", "667 ## $a b")).record.get("670", "667")


def test_a_suppressed_record_gives_nothing():
    assert len(marc2rdf.to_graph(record("245 00 $a Uno", "942 ## $n 1"))) == 0
