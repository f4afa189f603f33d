"""The cache: one checksummed file an entry, written atomically. docs/formats.md describes the file."""

import contextlib
import hashlib
import json
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_cache_path

from popstack_sat import runtime
from popstack_sat.runtime.files import write_atomically
from popstack_sat.runtime.progress import silent

VERSION = 1
# The version is part of the name, so releases with different formats can share a folder.
_OWN_FILE = re.compile(r"v\d+-[a-z]+-\d+-[0-9a-f]{16}\.popstack(\.lock|\.\d+\.partial)?")

Key = dict[str, str | int]
"""Everything that affects an entry. It has at least `kind` and `order`."""


class Listing(NamedTuple):
    path: Path
    key: Key | None  # None if the entry is damaged, or of another version
    size: int


def default_folder() -> Path:
    if moved := os.environ.get("POPSTACK_SAT_CACHE"):
        return Path(moved).expanduser()
    return user_cache_path("popstack-sat", appauthor=False)


class Store:
    """A fault in the store costs time and a note, never an answer. Without a folder it keeps nothing."""

    def __init__(self, folder: Path | None, note: Callable[[str], None] = silent) -> None:
        self.folder, self._note = folder, note
        self._warned = False

    def get(self, key: Key) -> bytes | None:
        if self.folder is None:
            return None
        path = self.folder / _name(key)
        try:
            found = _read(path)
        except OSError:
            return None
        if found is not None and found[0] == key:
            return found[1]
        self._note(f"the cache entry {path.name} is damaged, and will be computed again")
        self.discard(key)
        return None

    def has(self, key: Key) -> bool:
        """Whether there is an entry. It may yet turn out to be damaged."""
        return self.folder is not None and os.path.exists(self.folder / _name(key))

    def put(self, key: Key, payload: bytes) -> bool:
        """Store an entry, and say whether that worked."""
        if self.folder is None:
            return False
        header = {"format": "popstack-sat cache entry", "version": VERSION, "key": key}
        path = self.folder / _name(key)
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            write_atomically(
                path, (json.dumps({**header, "sha256": _digest(payload)}).encode(), b"\n", payload)
            )
            for leftover in self.folder.glob(f"{path.name}.*.partial"):
                leftover.unlink(missing_ok=True)
        except OSError as error:
            # Another run that has just stored the same entry removes our partial file.
            if isinstance(error, FileNotFoundError) and path.exists():
                return True
            if not self._warned:
                self._note(f"cannot write to the cache in {self.folder} ({error.strerror}); going on without")
            self._warned = True
            return False
        return True

    def discard(self, key: Key) -> None:
        if self.folder is not None:
            with contextlib.suppress(OSError):
                (self.folder / _name(key)).unlink()

    def claim(self, key: Key) -> contextlib.AbstractContextManager[None]:
        """Wait for any other run that is computing this entry. This saves work; safety does not need it."""
        if self.folder is None:
            return contextlib.nullcontext()
        message = f"waiting for another run to finish the {key['kind']} of order {key['order']}"
        return runtime.locks.locked(self.folder / f"{_name(key)}.lock", lambda: self._note(message))

    def entries(self) -> list[Listing]:
        found = []
        for path in self._own_files():
            if path.suffix == ".popstack":
                with contextlib.suppress(FileNotFoundError):
                    entry = _read(path)
                    found.append(Listing(path, entry[0] if entry else None, path.stat().st_size))
        return found

    def clear(self) -> int:
        """Remove the store's own files and nothing else; return how many entries there were."""
        paths = self._own_files()
        for path in paths:
            path.unlink(missing_ok=True)
        return sum(path.suffix == ".popstack" for path in paths)

    def _own_files(self) -> list[Path]:
        if self.folder is None or not self.folder.is_dir():
            return []
        return sorted(
            path for path in self.folder.iterdir() if _OWN_FILE.fullmatch(path.name) and path.is_file()
        )


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _name(key: Key) -> str:
    digest = _digest(json.dumps(key, sort_keys=True).encode())
    return f"v{VERSION}-{key['kind']}-{key['order']}-{digest[:16]}.popstack"


def _read(path: Path) -> tuple[Key, bytes] | None:
    with path.open("rb") as file:
        line, payload = file.readline(), file.read()
    try:
        header = json.loads(line)
        whole = header["version"] == VERSION and header["sha256"] == _digest(payload)
        return (header["key"], payload) if whole and _name(header["key"]) == path.name else None
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
