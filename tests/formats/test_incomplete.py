"""What a file, or a set of pages, shows to be missing from it."""

import itertools
import random

import pytest
from exports import FORMS, around, export, gaps, oai_page, outcomes, second, sru_page

from marc2rdf.errors import InputError

RECORD = second("marcxml")
EXPIRED = b'<OAI-PMH><error code="badResumptionToken">It has\n expired.</error></OAI-PMH>'
NO_MATCH = b'<OAI-PMH><error code="noRecordsMatch"/></OAI-PMH>'
FIRST = 'metadataPrefix="marc21"'


def harvest(echo=False, size=False, cursor=None, token="t{}"):
    """Four pages of two records, with only some of the signs that a server may give."""
    return [
        oai_page(
            2 * n,
            2 * n + 1,
            request=f'resumptionToken="{token.format(n)}"' if echo and n else FIRST,
            token=token.format(n + 1) if n < 3 else "",
            attributes='completeListSize="8"' * size + (f' cursor="{cursor(n)}"' if cursor else ""),
        )
        for n in range(4)
    ]


LISTS = {
    "tokens": harvest(echo=True),
    "size": harvest(size=True),
    "cursor": harvest(cursor=lambda n: 2 * n),
    "a cursor that counts pages": harvest(cursor=lambda n: n),
    "a cursor after the page": harvest(size=True, cursor=lambda n: 2 * n + 2),
    "one token throughout": harvest(echo=True, size=True, token="same"),
    "sru": [sru_page([n, n + 1], 8) for n in (1, 3, 5, 7)],
    "sru with no positions": [sru_page([n, n + 1], 8, has_positions=False) for n in (1, 3, 5, 7)],
}


@pytest.mark.parametrize("form", FORMS)
def test_a_whole_file_raises_no_alarm(form):
    whole = export(form).encode()
    assert gaps(whole) == gaps(whole + b"\r\n\x1a") == gaps(whole * 2) == []


@pytest.mark.parametrize("form", FORMS)
def test_damage_in_the_middle_is_no_cut(form):
    assert gaps(around(form, second(form).replace(b"rez y el", b"\n"))) == []


@pytest.mark.parametrize(
    "data",
    [
        b'<?xml version="1.0"?>' + RECORD,
        RECORD * 2,
        b"<collection>%b<!-- %b --></collection>" % (RECORD, RECORD),
        b"<collection>%b</collection><br><b>Warning</b>" % RECORD,
        b"<collection>%b</collection>" % RECORD.replace(b"</record>", b""),
        b'<bib><anies><?xml version="1.0"?>%b</anies></bib>' % RECORD,
        b"[%b]" % second("json-lines").replace(b'"ind2"', b"ind2"),
        export("mrc").encode().replace(b"\x1d", b""),
        export("pica-normalized").encode().replace(b"\n", b"\x1d"),
        b"\x1d\n\x1e003@ \x1f01\n\x1e021A \x1faMar\n" * 2,
    ],
)
def test_odd_but_whole_files_raise_no_alarm(data):
    assert gaps(data) == []


@pytest.mark.parametrize(
    "data",
    [
        b"<collection>%b%b" % (RECORD, export("marcxml").encode()),
        b"<collection>%b<!-- %b</collection>" % (RECORD, RECORD),
        export("marcxml").encode() + b'<?xml version="1.0"?>',
        RECORD + RECORD[:4],
        RECORD + RECORD[:-10],
        b'{"records": [%b]' % second("json-lines"),
        b"[%b," % second("pica-json"),
        export("mrc").encode().replace(b"\x1d", b"")[:-7],
        export("mrc").encode()[:-7] + bytes(500),
        export("pica-normalized").encode().replace(b"\n", b"\x1d")[:-1],
    ],
)
def test_other_cuts_show(data):
    assert gaps(data)


@pytest.mark.parametrize("name", LISTS)
def test_a_list_is_whole_in_any_order_and_only_with_every_page(name):
    pages, chance = LISTS[name], random.Random(name)
    for count in range(1, 5):
        for chosen in itertools.combinations(pages, count):
            given = chance.sample([*chosen, chosen[0]], count + 1)
            assert bool(gaps(*given)) == bool(gaps(b"".join(given))) == (count < 4)


def test_with_no_other_sign_the_last_page_is_still_needed():
    pages = harvest()
    assert gaps(*reversed(pages)) == []
    assert "resumptionToken" in gaps(*pages[:3])[0]


@pytest.mark.parametrize("echo", [False, True])
def test_the_end_of_one_list_does_not_end_another(echo):
    other = oai_page(9, request=f'{FIRST} set="maps"')
    assert gaps(*harvest(echo), other) == []
    assert gaps(harvest(echo)[0], other)


def test_tokens_that_link_up_outweigh_a_size_that_is_nearly_right():
    assert gaps(*(page.replace(b'Size="8"', b'Size="9"') for page in harvest(echo=True, size=True))) == []


def test_the_servers_error_is_named():
    first = LISTS["tokens"][0]
    assert "badResumptionToken: It has expired." in gaps(first, EXPIRED)[0]
    assert "badResumptionToken: It has expired." in gaps(first + EXPIRED)[0]
    assert "noRecordsMatch" in gaps(first, NO_MATCH)[-1]
    assert gaps(*LISTS["tokens"], NO_MATCH) == []
    with pytest.raises(InputError, match="badResumptionToken"):
        outcomes(EXPIRED)


def test_an_sru_diagnostic_is_named():
    failed = (
        b"<searchRetrieveResponse><diagnostics><diagnostic><uri>info:srw/diagnostic/1/2</uri>"
        b"<message>Try later</message></diagnostic></diagnostics></searchRetrieveResponse>"
    )
    assert "diagnostic/1/2: Try later" in gaps(LISTS["sru"][0], failed)[0]


@pytest.mark.parametrize(("language", "words"), [("en", "never closed"), ("es", "sin cerrar")])
def test_other_commands_warn_and_use_the_records(cli, tmp_path, language, words):
    (path := tmp_path / "cut.xml").write_text(export("marcxml").removesuffix("</collection>\n"), "utf-8")
    result = cli("--lang", language, "convert", path, "--to", "marcxml", "--jobs", 1)
    assert (result.exit_code, result.stdout.count("<record>")) == (0, 3)
    assert "cut.xml" in result.stderr and words in result.stderr


def test_real_files_raise_no_false_alarm(shared):
    names = ("formats/oai-pmh.xml", "formats/records.jsonl", "international/oclc.xml", "cepal/abcd.mst")
    for name in (*names, "cepal/bariloche.iso", "pica/normalized.dat", "encodings/austen-damaged.mrc"):
        assert (name, gaps(shared / "corpus" / name)) == (name, [])
    for name in ("gnd-oai.xml", "gnd-oai-empty.xml", "folio-srs.json", "alma-api.xml"):
        assert (name, gaps(shared / "exports" / name)) == (name, [])
    # It is the first ten of 2,525 results.
    assert "starts at record 11" in gaps(shared / "corpus/formats/sru.xml")[0]
