"""A file's bytes, unpacked; and its text as UTF-8 with plain line ends, however it was saved."""

import io
import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from importlib import import_module
from typing import BinaryIO

from submod_cli.errors import InputError
from submod_cli.readers import catalogue
from submod_cli.runtime import capacity
from submod_cli.runtime.watch import checkpoint
from submod_cli.wording import did_you_mean, quote

STDIN = "-"
PIECE = 1 << 24
PACKED = {rb"\x1f\x8b": "gzip", rb"BZh\d1AY&SY": "bz2", rb"\xfd7zXZ\x00": "lzma"}
PACKED_SUFFIXES = (".gz", ".bz2", ".xz")
MARKS = {rb"\xff\xfe\0\0|\0\0\xfe\xff": "utf-32", rb"\xff\xfe|\xfe\xff": "utf-16", rb"\xef\xbb\xbf": "utf-8"}
ODD_SPACES = re.compile("[\u00a0\u2007\u202f\u3000\u200b\u2060]+")  # they come with pasted text
IN_A_NAME = re.compile(rf"""[^\s,;:|"\u200b\u2060]{ODD_SPACES.pattern}+[^\s,;:|"]""")


def label(path: str) -> str:
    """What messages call the file."""
    return "standard input" if path == STDIN else path


def suffix_of(path: str) -> str:
    """The lower-case extension, under that of the compression if there is one."""
    stem, suffix = os.path.splitext(path.lower())
    return os.path.splitext(stem)[1] if suffix in PACKED_SUFFIXES else suffix


def read_bytes(path: str) -> bytes:
    try:
        with nullcontext(sys.stdin.buffer) if path == STDIN else open(path, "rb") as file:
            size = 0 if path == STDIN else os.fstat(file.fileno()).st_size  # a pipe has none
            capacity.require_memory(2 * size, f"reading {path}")
            content = file.read() if size else _drain(file, capacity.memory() // (3 if path == STDIN else 8), path)
    except (OSError, ValueError) as error:
        raise error if isinstance(error, InputError) else unreadable(path, error) from None
    for magic, module in PACKED.items():
        if re.match(magic, content):
            with through(module, label(path)), import_module(module).open(io.BytesIO(content)) as file:
                return _drain(file, capacity.unpacked_limit(len(content)), path)
    return content


def read_text(path: str, encoding: str | None = None) -> bytes:
    return plain_text(read_bytes(path), label(path), encoding)


def unreadable(path: str, error: Exception) -> InputError:
    if not isinstance(error, FileNotFoundError):
        return InputError(f"{label(path)}: cannot be read: {getattr(error, 'strerror', None) or error}")
    folder, name = os.path.split(path)
    listable = os.path.isdir(folder or ".") and os.access(folder or ".", os.R_OK)
    return InputError(f"{path}: no such file{did_you_mean(name, os.listdir(folder or '.') if listable else [])}")


def plain_text(content: bytes, name: str, encoding: str | None = None) -> bytes:
    """The same text as UTF-8 with line feeds. A byte-order mark wins over `encoding`, which defaults to UTF-8."""
    if what := catalogue.why_unread("", content):
        raise InputError(f"{name}: expected data as text, found {what}")
    encoding = next((marked for mark, marked in MARKS.items() if re.match(mark, content)), encoding)
    try:
        if encoding or not content.isascii():
            content = tidy(content.decode(encoding or "utf-8")).encode(errors="replace")
    except UnicodeDecodeError as error:
        fault = f"byte {content[error.start]:#04x} is not valid {encoding or 'UTF-8'}"
        advice = "save the file as UTF-8, or set `encoding`: Excel on western Windows writes cp1252"
        raise InputError(f"{name}, line {line_at(content, error.start)}: {fault}; {advice}") from None
    except (LookupError, ValueError):
        raise InputError(f"{name}: there is no text encoding {quote(str(encoding))}") from None
    if b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    content = content.rstrip(b"\x1a\0")  # the end-of-file mark of DOS, and padding
    if b"\0" in content:
        where = f"{name}, line {line_at(content, content.index(0))}"
        raise InputError(f"{where}: expected text, found a NUL byte; if this is UTF-16, set `encoding: utf-16-le`")
    return content


def line_at(text: bytes, offset: int) -> int:
    return text.count(b"\n", 0, offset) + 1


def tidy(text: str) -> str:
    """Drop byte-order marks, which joined files have in the middle too; compose accents; make outer spaces plain."""
    text = unicodedata.normalize("NFC", text.replace("\ufeff", ""))
    return ODD_SPACES.sub(lambda run: run[0] if IN_A_NAME.match(text, max(run.start() - 1, 0)) else " ", text)


def _drain(file: BinaryIO, most: int, path: str) -> bytes:
    pieces, size = [], 0
    while piece := file.read(PIECE):
        pieces.append(piece)
        size += len(piece)
        if size > most:
            raise InputError(f"{label(path)}: unpacks or streams past {most / 1e6:,.0f} MB; give it as a plain file")
        checkpoint(f"reading {label(path)}")
    return b"".join(pieces)


@contextmanager
def through(format: str, name: str) -> Iterator[None]:
    """Turn whatever goes wrong in the library for this format into a message. Each has exceptions of its own."""
    try:
        yield
    except ImportError:
        raise InputError(f"{name}: reading {format} needs an extra: pip install 'submod-cli[{format}]'") from None
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"{name}: the {format} data is damaged or cut short: {error}") from None


def refuse_overgrown(content: bytes, name: str) -> None:
    """Hold a zip archive, such as a workbook, to the limit on unpacked size."""
    from zipfile import ZipFile

    size = sum(member.file_size for member in ZipFile(io.BytesIO(content)).infolist())
    if size > capacity.unpacked_limit(len(content)):
        raise InputError(f"{name}: it unpacks to {size / 1e6:,.0f} MB; save it without compression, or as CSV or .npy")
