"""The bytes that `convert`, `validate` and `export` write, which change only on purpose.

After a change that is meant to alter them, renew digests/sha256.json and commit it with that change:

    MARC2RDF_RENEW_DIGESTS=1 pytest tests/test_digests.py

Turtle is left out, since its prefixes may grow.
"""

import json
import os
import shutil
from hashlib import sha256
from pathlib import Path

import pytest

from marc2rdf import sample

FOLDER = Path(__file__).parent / "digests"
DIGESTS = FOLDER / "sha256.json"
RENEW = "MARC2RDF_RENEW_DIGESTS"

INPUTS = {
    "sample": sample.paths(),
    "private": [FOLDER / "private.mrk"],
    "cepal": [FOLDER / "cepal.id"],
    "pica": [FOLDER / "pica.txt"],
}
OUTPUTS = ["--to nt --layers bibframe", "--to nt --layers marc", "--to nt", "--to marcxml", "--to mrc"]
PRIVACY = ["", " --include-private"]
CONVERSIONS = [output + privacy for output in OUTPUTS for privacy in PRIVACY]
VALIDATIONS = [
    "--report csv --level full --lang en",
    "--report csv --level minimal --lang en",
    "--report json --level full --lang en",
    "--report json --level minimal --lang en",
    "--report csv --level full --lang es",
]
EXPORTS = [output + privacy for output in ("--to nt", "--to marcxml") for privacy in PRIVACY]


@pytest.fixture(scope="module")
def catalog(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("digests") / "catalog"
    files = [path for paths in INPUTS.values() for path in paths]
    assert cli("load", *files, "--catalog", folder).exit_code == 0
    return folder


def check(name, output):
    """Compare a file with the digest kept under this name, or keep its digest when asked to."""
    found = sha256(output.read_bytes()).hexdigest()
    digests = json.loads(DIGESTS.read_text("utf-8"))
    if os.environ.get(RENEW):
        digests[name] = found
        DIGESTS.write_text(json.dumps(digests, indent=2, sort_keys=True) + "\n", "utf-8")
    assert found == digests.get(name), (
        f"The output of `{name}` has changed; it is in {output}. "
        f"If you meant that, run `{RENEW}=1 pytest tests/test_digests.py` and commit {DIGESTS.name}."
    )


@pytest.mark.parametrize("flags", CONVERSIONS)
@pytest.mark.parametrize("name", INPUTS)
def test_convert(cli, tmp_path, name, flags):
    assert cli("convert", *INPUTS[name], *flags.split(), "-o", tmp_path / "output").exit_code == 0
    check(f"convert {name} {flags}", tmp_path / "output")


@pytest.mark.parametrize("flags", VALIDATIONS)
@pytest.mark.parametrize("name", INPUTS)
def test_validate(cli, tmp_path, monkeypatch, name, flags):
    # A report names each file as it was given, so give bare names.
    monkeypatch.chdir(tmp_path)
    files = [shutil.copy(path, path.name) for path in INPUTS[name]]
    assert cli("validate", *files, *flags.split(), "-o", "output").exit_code in (0, 1)
    check(f"validate {name} {flags}", tmp_path / "output")


@pytest.mark.parametrize("flags", EXPORTS)
def test_export(cli, catalog, tmp_path, flags):
    assert cli("export", "--catalog", catalog, *flags.split(), "-o", tmp_path / "output").exit_code == 0
    check(f"export {flags}", tmp_path / "output")
