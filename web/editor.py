"""Installs and finds YASQE, the optional editor of the query page. Only its two pinned files are taken."""

import hashlib
import io
import shutil
import subprocess
import tarfile
import zlib
from http.client import HTTPException
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import urlopen

from marc2rdf.errors import InputError
from marc2rdf.i18n import Text

VERSION = "4.6.2"
SHA256 = {
    "yasqe.min.css": "f82256c2a56f83a5356abef88c760cff67da21e38873e744db73afaf08f285a2",
    "yasqe.min.js": "288202e5f1c0195a71d1190b35c052ad5e5103e73d61455da029ffcacb7f9347",
}
# For every catalogue of this installation, and for one.
SHARED_FOLDER = Path(__file__).parent / "static" / "vendor"
FOLDER_NAME = "editor"

_PACKAGE = f"@zazuko/yasqe@{VERSION}"
_IN_A_REGISTRY = f"@zazuko/yasqe/-/yasqe-{VERSION}.tgz"
_MOST_BYTES = 50_000_000
_SECONDS = 120
_NO_NPM = Text(
    "npm is not installed. Give the address of an npm registry, or the file {path} downloaded from one: "
    "`marc2rdf editor SOURCE`.",
    "npm no está instalado. Indique la dirección de un registro de npm, o el archivo {path} descargado de "
    "uno: `marc2rdf editor SOURCE`.",
)
_NOT_FETCHED = Text("Could not fetch {source}: {cause}", "No se pudo obtener {source}: {cause}")
_WRONG = Text(
    "{source} is not the package {package}, or has been altered. Nothing was installed.",
    "{source} no es el paquete {package}, o fue alterado. No se instaló nada.",
)


def installed_folder(catalog: Path) -> Path | None:
    """Return the folder from which a catalogue's site gets the editor, if it has one."""
    folders = (catalog / FOLDER_NAME, SHARED_FOLDER)
    return next((each for each in folders if all((each / name).is_file() for name in SHA256)), None)


def install(folder: Path, source: str | None) -> None:
    """Put the editor in a folder, from a file, an address, or else npm. If it is there, nothing is done."""
    if all((folder / name).is_file() and _is_pinned(name, (folder / name).read_bytes()) for name in SHA256):
        return
    files = _pinned_files(_package(source))
    if files.keys() != SHA256.keys():
        raise InputError(_WRONG.format(source=source or "npm pack", package=_PACKAGE))
    folder.mkdir(exist_ok=True)
    for name, data in files.items():
        partial = folder / f".{name}.partial"
        partial.write_bytes(data)
        partial.replace(folder / name)


def _package(source: str | None) -> bytes:
    if not source:
        return _from_npm()
    if not source.startswith(("http://", "https://")):
        with Path(source).open("rb") as file:
            return file.read(_MOST_BYTES)
    address = source if ".tgz" in source else f"{source.rstrip('/')}/{_IN_A_REGISTRY}"
    try:
        with urlopen(address, timeout=_SECONDS) as response:
            return bytes(response.read(_MOST_BYTES))
    except (OSError, ValueError, HTTPException) as error:
        raise InputError(_NOT_FETCHED.format(source=address, cause=error)) from None


def _from_npm() -> bytes:
    """Return the package from the registry that npm is set to use."""
    if not (npm := shutil.which("npm")):
        raise InputError(_NO_NPM.format(path=_IN_A_REGISTRY))
    with TemporaryDirectory(prefix="marc2rdf-editor-") as folder:
        command = [npm, "pack", _PACKAGE, "--ignore-scripts", "--loglevel=error"]
        done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace", check=False)
        if done.returncode or not (packed := list(Path(folder).glob("*.tgz"))):
            raise InputError(_NOT_FETCHED.format(source=_PACKAGE, cause=done.stderr.strip()[:500]))
        return packed[0].read_bytes()


def _pinned_files(package: bytes) -> dict[str, bytes]:
    """Return those of the editor's files that a package has unaltered. No path in it reaches the disk."""
    files = {}
    try:
        with tarfile.open(fileobj=io.BytesIO(package)) as archive:
            for member in archive:
                name = member.name.removeprefix("package/build/")
                if name in SHA256 and member.isfile() and (file := archive.extractfile(member)):
                    files[name] = file.read(_MOST_BYTES)
    except (tarfile.TarError, EOFError, OSError, zlib.error):
        return {}
    return {name: data for name, data in files.items() if _is_pinned(name, data)}


def _is_pinned(name: str, data: bytes) -> bool:
    return hashlib.sha256(data).hexdigest() == SHA256[name]
