"""From a text file's bytes to its text."""

import codecs
import re

from mebart.tables._exception import TableError

# UTF-32's marks come first because one of them starts with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x19]")


def decode(content: bytes, encoding: str | None, source: str, notes: list[str]) -> str:
    """Decode `content`, and add to `notes` if its encoding had to be assumed."""
    if encoding is None:
        encoding = _detect(content)
        if encoding == "windows-1252":
            notes.append(
                f"{source} is not UTF-8, so it was read as Windows-1252. "
                "If letters look wrong, name its encoding."
            )
    if _CONTROL_CHARACTER.search(_leniently(content[:4096], encoding)):
        raise TableError(
            f"{source} is not text, a workbook, or a data file of SPSS, Stata, SAS, R or Parquet; "
            "export the table as CSV"
        )
    try:
        return content.decode(encoding).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        row = _leniently(content[: error.start], encoding).count("\n") + 1
        raise TableError(
            f"{source}, row {row}: the text is not valid {encoding}; "
            "save the file as UTF-8, or name its encoding",
            option="encoding",
        ) from None


def _leniently(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding, errors="replace")
    except (LookupError, UnicodeError):
        raise TableError(f"{encoding!r} is not a known text encoding", option="encoding") from None


def _detect(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    # Digits and separators have a zero byte in UTF-16, always on the same side.
    start = content[:4096]
    for offset, encoding in enumerate(["utf-16-be", "utf-16-le"]):
        if start[offset::2].count(0) > len(start) / 4:
            return encoding
    # Windows-1252 almost never forms a valid UTF-8 sequence, so one such sequence decides.
    if content.isascii() or not content.decode("utf-8", errors="ignore").isascii():
        return "utf-8"
    return "windows-1252"
