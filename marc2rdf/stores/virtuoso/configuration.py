"""Writes the files that Virtuoso starts from: its size, its ports and who may use it."""

import os
import secrets
import socket
from configparser import ConfigParser
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from marc2rdf.parallel import usable_cores

INI, DATABASE, LOG = "virtuoso.ini", "virtuoso.db", "virtuoso.trx"
ERROR_LOG = "virtuoso.log"
PASSWORDS, STARTUP_SCRIPT = "passwords", "autoexec.isql"
LOOPBACK, READER = "127.0.0.1", "reader"
# An answer that reaches this many rows is refused, since Virtuoso would cut a longer one.
MOST_ROWS = 1_000_000

_PAGE_BYTES, _BUFFER_BYTES = 8192, 9500
_FEWEST_BUFFERS = 20_000
# A rebuild runs a second Virtuoso beside the first.
_SHARE_OF_MEMORY = 1 / 3
_SHARE_FOR_QUERIES, _LEAST_FOR_QUERIES = 1 / 3, 1 << 30
_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_INI = """\
[Database]
DatabaseFile = {database}
TransactionFile = {log}
ErrorLogFile = {errors}
LockFile = virtuoso.lck
xa_persistent_file = virtuoso.pxa
MaxCheckpointRemap = {remap}
TempStorage = TempDatabase
[TempDatabase]
DatabaseFile = temporary.db
TransactionFile = temporary.trx
[Parameters]
ServerPort = {host}:{sql_port}
DisableUnixSocket = 1
DirsAllowed = .
CheckpointInterval = 0
SchedulerInterval = 0
NumberOfBuffers = {buffers}
MaxDirtyBuffers = {dirty}
MaxQueryMem = {query_megabytes}M
HashJoinSpace = {query_megabytes}M
ThreadsPerQuery = {cores}
MaxSortedTopRows = {rows}
[HTTPServer]
ServerPort = {host}:{http_port}
; It would otherwise serve the files of this folder.
ServerRoot = no-pages
ServerThreads = 64
MaxKeepAlives = 0
[SPARQL]
ResultSetMaxRows = {rows}
MaxConstructTriples = {rows}
MaxQueryExecutionTime = 0
MaxQueryCostEstimationTime = 0
"""
# Virtuoso runs this before it listens. It leaves one address, which asks for the reader's password.
_STARTUP = """\
create procedure DB.DBA.RESTRICT_ACCESS ()
{{
    if (not exists (select 1 from DB.DBA.SYS_USERS where U_NAME = '{user}'))
    {{
        user_set_password('dba', '{owner}');
        DB.DBA.USER_CHANGE_PASSWORD('dav', 'dav', '{owner}');
        DB.DBA.USER_CREATE('{user}', '{reader}');
        DB.DBA.USER_GRANT_ROLE('{user}', 'SPARQL_SELECT');
    }}
    for (select HP_HOST, HP_LISTEN_HOST, HP_LPATH from DB.DBA.HTTP_PATH where HP_LPATH <> '/sparql-auth') do
        DB.DBA.VHOST_REMOVE(HP_HOST, HP_LISTEN_HOST, HP_LPATH);
}}
;
DB.DBA.RESTRICT_ACCESS()
;
"""


class Passwords(NamedTuple):
    owner: str
    reader: str


class Running(NamedTuple):
    """What a server was started with."""

    sql_port: int
    http_port: int
    buffers: int


def passwords(folder: Path) -> Passwords:
    return Passwords(*(folder / PASSWORDS).read_text().split())


def write_passwords(folder: Path) -> None:
    _write(folder / PASSWORDS, f"{secrets.token_hex(16)}\n{secrets.token_hex(16)}\n")


def write_configuration(folder: Path, buffers: int) -> None:
    """Prepare a start, on two ports that are free now."""
    with socket.create_server((LOOPBACK, 0)) as sql, socket.create_server((LOOPBACK, 0)) as http:
        ports = {"sql_port": sql.getsockname()[1], "http_port": http.getsockname()[1]}
    sizes = {"buffers": buffers, "dirty": buffers * 3 // 4, "remap": buffers // 4, "rows": MOST_ROWS}
    limits = {"query_megabytes": max(_memory_bytes() >> 23, 256), "cores": usable_cores()}
    text = _INI.format(
        database=DATABASE, log=LOG, errors=ERROR_LOG, host=LOOPBACK, **ports, **sizes, **limits
    )
    _write(folder / INI, text)
    _write(folder / STARTUP_SCRIPT, _STARTUP.format(user=READER, **passwords(folder)._asdict()))


def running(folder: Path) -> Running:
    ini = ConfigParser()
    ini.read_string((folder / INI).read_text())
    sql, http = (int(ini[each]["ServerPort"].rpartition(":")[2]) for each in ("Parameters", "HTTPServer"))
    return Running(sql, http, int(ini["Parameters"]["NumberOfBuffers"]))


def buffers_for(database_bytes: int) -> int:
    """Return how many pages to keep in memory. Virtuoso takes them at once, so a small graph gets few."""
    wanted = _FEWEST_BUFFERS + database_bytes * 5 // 4 // _PAGE_BYTES
    return max(min(wanted, int(_memory_bytes() * _SHARE_OF_MEMORY) // _BUFFER_BYTES), _FEWEST_BUFFERS)


def most_bytes(buffers: int) -> int:
    """Return the memory past which the server is ended: its pages, and a share for all its queries."""
    return buffers * _BUFFER_BYTES + max(int(_memory_bytes() * _SHARE_FOR_QUERIES), _LEAST_FOR_QUERIES)


def _memory_bytes() -> int:
    """Return the machine's memory, or the container's."""
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    for name in _CGROUP_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(Path(name).read_text()))
    return min(limits)


def _write(path: Path, text: str) -> None:
    """Replace a file at once, since other processes read it."""
    (partial := path.with_name(f"{path.name}.partial")).write_text(text)
    partial.replace(path)
