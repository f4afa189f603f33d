"""The folder in which a certificate grows. It takes the place of an earlier one only once it is verified."""

import re
import shutil
from pathlib import Path

from popstack_sat import limits
from popstack_sat.certificate import layout
from popstack_sat.errors import InputError

_STAGING = "unfinished-certificate"
_EVERY_NAME = (layout.MANIFEST, *layout.file_names(limits.CERTIFICATE_ORDER, layout.VERSION))
_WORKING_FILE = re.compile(r".+\.\d+\.partial|v\d+-(link|proof)-\d+-[0-9a-f]{16}\.popstack")


def opened(folder: Path) -> Path:
    _require_ours(folder)
    try:
        (folder / _STAGING).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    return folder / _STAGING


def publish(folder: Path, names: list[str]) -> None:
    """The manifest goes first and comes last, so a directory that has one is whole."""
    _require_ours(folder)
    for name in _EVERY_NAME:
        (folder / name).unlink(missing_ok=True)
    for name in (*names, layout.MANIFEST):
        (folder / _STAGING / name).replace(folder / name)
    shutil.rmtree(folder / _STAGING)


def empty(staging: Path) -> None:
    for path in staging.iterdir():
        path.unlink()


def _require_ours(folder: Path) -> None:
    """Allow a new or empty directory, an earlier certificate, or an unfinished one."""
    if not folder.exists():
        return
    if not folder.is_dir():
        raise InputError(f"{folder} is not a directory")
    ours = set(_EVERY_NAME)
    staging = folder / _STAGING
    unfinished = staging.is_dir() and not staging.is_symlink()
    paths = [path for path in folder.iterdir() if not (unfinished and path == staging)]
    if not unfinished and paths:
        try:
            ours = {layout.MANIFEST, *layout.Manifest.read(folder).sha256}
        except InputError:
            ours = set()
    for path in sorted([*paths, *(staging.iterdir() if unfinished else ())]):
        known = path.name in ours or (path.parent == staging and _WORKING_FILE.fullmatch(path.name))
        if not known or path.is_symlink() or not path.is_file():
            raise InputError(
                f"{folder} holds something other than a certificate ({path.name}); choose a new directory"
            )
