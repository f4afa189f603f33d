"""The format that a file's suffix asks for."""

from collections.abc import Callable, Sequence
from pathlib import Path

from popstack_sat.errors import InputError

_FORMATS = {
    "json": ("json",), "jsonl": ("json",), "csv": ("csv",), "svg": ("svg",),
    "tex": ("latex", "tikz"), "latex": ("latex",), "tikz": ("tikz",), "pgf": ("tikz",),
    "gp": ("pari",), "pari": ("pari",), "sage": ("sage",), "mpl": ("maple",), "maple": ("maple",),
    "m": ("mathematica",), "wl": ("mathematica",), "wls": ("mathematica",), "mathematica": ("mathematica",),
    "dot": ("dot",), "gv": ("dot",), "att": ("att",), "popstacks": ("popstacks",),
    "recurrence": ("recurrence",), "bfile": ("bfile",), "oeis": ("oeis",),
    "cnf": ("dimacs",), "dimacs": ("dimacs",),
}  # fmt: skip
_NEVER_WRITTEN = """
    png pdf jpg jpeg gif bmp tif tiff webp eps ps html htm md xml yaml yml toml tsv xls xlsx ods doc docx odt
    rtf py ipynb nb mw mws g r jl mat npy npz pkl parquet fst gz bz2 xz zst zip tar drat lrat
""".split()  # noqa: SIM905


def chosen_format(
    output: str | None, given: str | None, offered: Sequence[str], note: Callable[[str], None]
) -> str:
    """A suffix that means nothing in particular, such as .txt or .out, takes any format."""
    suffix = Path(output or "").suffix.lower().lstrip(".")
    if suffix not in _FORMATS and suffix not in _NEVER_WRITTEN:
        return given or "text"
    named = next((format for format in _FORMATS.get(suffix, ()) if format in offered), None)
    if given is None and named is None:
        possible = dict.fromkeys(next(s for s in _FORMATS if format in _FORMATS[s]) for format in offered[1:])
        raise InputError(
            f"this command cannot write a .{suffix} file; it writes .txt, .{', .'.join(possible)}"
        )
    if given not in (None, named) and (given, named) != ("text", "dimacs"):
        note(f"{Path(output or '').name} is written as {given}, which is not what its suffix says")
    return given or named or "text"
