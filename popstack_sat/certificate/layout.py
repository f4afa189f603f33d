"""The files of a certificate, and reading them as a stranger's data."""

import hashlib
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from popstack_sat import limits
from popstack_sat.errors import InputError, LimitError, excerpt, located, natural
from popstack_sat.formats import documents
from popstack_sat.formats.text import decode
from popstack_sat.runtime import system

VERSION = 1
MANIFEST, AUTOMATON, FUNCTION = "manifest.json", "automaton.json", "function.json"
CLAIMS = ("soundness", "completeness")
_MANIFEST_BYTES = 1 << 20


class UnreadableError(InputError):
    """A fault of the disk or the folder, which says nothing about the theorem."""


def catalog_name(order: int) -> str:
    return f"order-{order}-catalog.json"


def claim_name(order: int, claim: str, suffix: str) -> str:
    return f"order-{order}-{claim}.{suffix}"


def file_names(order: int) -> list[str]:
    """Every file but the manifest. Names follow from the order, and are never taken from a manifest."""
    claims = [
        claim_name(k, claim, end) for k in range(2, order + 1) for claim in CLAIMS for end in ("cnf", "drat")
    ]
    return [*map(catalog_name, range(order + 1)), *claims, AUTOMATON, FUNCTION]


def widest_window(order: int) -> int:
    """Twice the finder's window: centring a group never needs more."""
    return 8 * order


@dataclass(frozen=True)
class Manifest:
    order: int
    windows: dict[int, int]  # the cells of each order's soundness window; any number is sound
    sha256: dict[str, str]

    def dumps(self, tools: dict[str, str]) -> str:
        body = {"order": self.order, "tools": tools, "windows": self.windows, "sha256": self.sha256}
        return documents.dumps(documents.header("certificate", VERSION) | body)

    @classmethod
    def read(cls, folder: Path) -> "Manifest":
        if not folder.is_dir():
            raise InputError(f"{folder} is not a directory")
        if not os.path.lexists(folder / MANIFEST):
            raise InputError(f"{folder} has no {MANIFEST}: it is not a certificate, or not a finished one")
        text = decode(read(folder, MANIFEST), MANIFEST)
        with located(MANIFEST):
            document = documents.loads(text, "certificate", VERSION)
            order = natural(
                documents.field(document, "order", int), "the order", most=limits.CERTIFICATE_ORDER
            )
            hashes, stated = (
                documents.field(document, "sha256", dict),
                documents.field(document, "windows", dict),
            )
            if strays := hashes.keys() - set(file_names(order)):
                raise InputError(f"{excerpt(min(strays))} is not a file of a certificate of order {order}")
            windows = {
                k: natural(documents.field(stated, str(k), int), "a window", least=1, most=widest_window(k))
                for k in range(2, order + 1)
            }
            return cls(
                order, windows, {name: documents.field(hashes, name, str) for name in file_names(order)}
            )


def read(folder: Path, name: str) -> bytes:
    with _opened(folder, name) as (file, size):
        return file.read(size)


def require_readable(folder: Path, name: str) -> None:
    with _opened(folder, name):
        pass


@contextmanager
def _opened(folder: Path, name: str) -> Iterator[tuple[BinaryIO, int]]:
    """A regular file of the folder, within the limit on size. Links could lead outside, and are refused."""
    most = (
        _MANIFEST_BYTES
        if name == MANIFEST
        else limits.PROOF_BYTES
        if name.endswith(".drat")
        else limits.FILE_BYTES
    )
    try:
        status = (folder / name).lstat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(
                f"{name} in {folder} is a link or a special file, which a certificate may not hold"
            )
        if status.st_size > most:
            raise LimitError(f"{name} in {folder} is larger than the limit of {most >> 20:,} MiB")
        with open(os.open(folder / name, system.STRANGERS_FILE), "rb") as file:
            yield file, status.st_size
    except FileNotFoundError:
        raise UnreadableError(f"{name} is missing from {folder}") from None
    except OSError as error:
        raise UnreadableError(f"cannot read {name} in {folder}: {error.strerror}") from None


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
