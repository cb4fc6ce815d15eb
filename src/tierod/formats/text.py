"""Users' files as UTF-8, whatever they were saved in."""

import codecs
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from itertools import islice, pairwise
from pathlib import Path

from tierod.core.errors import InputError

MIB = 2**20

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# Western and Greek Windows, then old Mac and MS-DOS. The first wins a tie.
_CODE_PAGES = ("cp1252", "cp1253", "iso8859-7", "mac-roman", "cp850", "cp737")
_ACCENTED_WORD = re.compile(rb"[A-Za-z]{0,30}[\x80-\xff][A-Za-z\x80-\xff]{0,30}")
_LATIN = "a-zàáèéìíïòóùúüñç"
_SIGNS = "’‘“”«»°ºª–—…€·²³\xa0"
_PLAUSIBLE_WORD = re.compile(
    rf"[{_SIGNS}]*(?:[{_LATIN}{_SIGNS}]{{0,3}}|(?=.*[a-z])[{_LATIN}{_SIGNS}]+|[ά-ώ]{{2,}})[{_SIGNS}]*"
)


@dataclass(frozen=True)
class Decoded:
    utf8: bytes
    assumed: str | None = None
    """The code page, when the file did not say and it had to be judged from the words."""

    @property
    def text(self) -> str:
        return self.utf8.decode()


def check_readable(path: Path, limit: int) -> None:
    """Refuse a file that is missing, empty, locked or larger than `limit` bytes."""
    if path.is_dir():
        raise InputError(f"{path} is a folder; name a file.")
    if not path.is_file():
        raise InputError(f"{path}: there is no such file.")
    size = path.stat().st_size
    if size == 0:
        raise InputError(f"{path} is empty.")
    if size > limit:
        raise InputError(
            f"{path} has {size / MIB:,.0f} MiB; the limit for this kind of file is "
            f"{limit / MIB:,.0f} MiB."
        )
    try:
        path.open("rb").close()
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}.") from None


def read_text(path: Path, limit: int, encoding: str | None = None) -> Decoded:
    check_readable(path, limit)
    return decode(path.read_bytes(), str(path), encoding)


def decode(data: bytes, source: str, encoding: str | None = None) -> Decoded:
    """The text as UTF-8, with no byte-order mark and with `\\n` ending each line."""
    encoding = encoding or _marked_encoding(data)
    assumed = None
    if encoding is None and not _is_utf8(data):
        encoding = assumed = judge_code_page(data, source)
    if encoding is not None:
        try:
            data = data.decode(encoding).encode()
        except LookupError:
            raise InputError(f'The encoding "{encoding}" is not known; try cp1252.') from None
        except UnicodeError:
            raise InputError(f"{source} is not {encoding} text. Save it as UTF-8.") from None
    if b"\0" in data:
        raise InputError(f"{source} is not a text file, or it is damaged: it holds null bytes.")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return Decoded(data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a"), assumed)


def encode_like(text: str, original: bytes, source: str) -> bytes:
    """Text with the encoding, byte-order mark and line endings of the file that it came from."""
    mark = next((mark for mark in (codecs.BOM_UTF8, *_MARKS) if original.startswith(mark)), b"")
    encoding = _marked_encoding(original) or decode(original, source).assumed or "utf-8"
    endings = Counter(re.findall(r"\r\n?|\n", original.decode(encoding)))
    ending = max(endings, key=endings.__getitem__, default="\n")
    return mark + text.replace("\n", ending).encode(encoding)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + len(data[:2000]) // 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_utf8(data: bytes) -> bool:
    if data.isascii():
        return True
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def judge_code_page(data: bytes, source: str) -> str:
    """The code page under which most accented words look Italian, Spanish or Greek.

    General detectors misread short files, in which one accent is all there is to go by.
    """
    words = [match[0] for match in islice(_ACCENTED_WORD.finditer(data), 2000)]
    if 2 * sum(map(_is_utf8, words)) >= len(words):
        raise InputError(
            f"{source} mixes UTF-8 with another encoding. Open it and save it again as UTF-8."
        )

    def plausibility(code_page: str) -> int:
        try:
            return sum(_is_plausible(word.decode(code_page)) for word in words)
        except UnicodeDecodeError:
            return -1

    return max(_CODE_PAGES, key=plausibility)


def _is_plausible(word: str) -> bool:
    small_then_capital = any(a.islower() and b.isupper() for a, b in pairwise(word))
    return not small_then_capital and bool(_PLAUSIBLE_WORD.fullmatch(word.lower()))


def plain(text: str) -> str:
    """Text for matching: no case, accents or punctuation, and single spaces between words."""
    if not text.isascii():
        text = "".join(
            c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
        )
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))
