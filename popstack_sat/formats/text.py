"""Reading files as people save them. Every file that a user supplies is decoded here."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from popstack_sat import limits
from popstack_sat.errors import InputError, LimitError
from popstack_sat.plans.notation import plain_text

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# A spreadsheet's #N/A or #REF! is a bad value. As a comment it would silently shorten its line.
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])")


def read_file(path: str | Path) -> str:
    try:
        if Path(path).stat().st_size > limits.FILE_BYTES:
            raise _too_large(str(path))
        with open(path, "rb") as file:
            return read_stream(file, str(path))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def read_stream(stream: IO[bytes], name: str) -> str:
    data = stream.read(limits.FILE_BYTES + 1)
    if len(data) > limits.FILE_BYTES:
        raise _too_large(name)
    return decode(data, name)


def decode(data: bytes, name: str) -> str:
    """Text with plain line ends. Bytes that are not UTF-8 become U+FFFD, which only comments may hold."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding not in (None, "utf-8-sig"):
            raise InputError(f"{name} starts as {encoding.upper()} text, but is damaged") from None
        # A lone byte A0 is a non-breaking space in every Windows and ISO code page.
        text = data.decode("utf-8-sig", "surrogateescape").replace("\udca0", " ")
        text = re.sub("[\udc80-\udcff]", "\ufffd", text)
    if "\0" in text:
        raise InputError(f"{name} is not a text file")
    # Ctrl-Z is the end-of-file mark of some Windows programs.
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """The numbered lines that hold more than a `#` comment or a spreadsheet's empty cells."""
    for number, line in enumerate(text.split("\n"), 1):
        content = plain_text(_COMMENT.split(line, maxsplit=1)[0]).strip()
        if content.strip(",; \t"):
            yield number, content


def split_words(line: str) -> list[str]:
    """Split at spaces, tabs, commas and semicolons."""
    return [word for word in re.split(r"[\s,;]+", line) if word]


def _too_large(name: str) -> LimitError:
    return LimitError(f"{name} is larger than the limit of {limits.FILE_BYTES >> 20} MiB")
