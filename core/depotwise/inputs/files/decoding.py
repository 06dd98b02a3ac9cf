"""Bytes to text."""

import codecs
import re
import unicodedata

from depotwise.errors import InputError
from depotwise.inputs.files import east_asian
from depotwise.inputs.files.source import Upload
from depotwise.inputs.findings import Choice, Question, quoted, rows_text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {"cp1252": "Western European", "cp1251": "Cyrillic", "cp1256": "Persian and Arabic"}
_LANGUAGES = {**_CODE_PAGES, "cp1254": "Turkish", **east_asian.LANGUAGES}
_SIGNATURES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"\x1f\x8b", b"PAR1", b"SQLite format")
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_STRAY_BYTES = re.compile("[\udc80-\udcff]")
_UTF8_LETTERS = re.compile("[À-žА-я\u0621-\u06cc]|[\u3041-\u30ff\u4e00-\u9fff가-힣]{2}")
_SIGNS = "€£¥¢°ºª±²³µ×·«»‘’“”„–—…•™®©§№´،؛؟\xa0\u200c\u200e\u200f"
_WORDS = re.compile(rf"[^\x00-@\[-`{{-\x7f{_SIGNS}]+")
_PLAUSIBLE = {
    "cp1252": re.compile(r"(?!.*[^A-Za-z]{4})(?=.*[A-Za-z]|.$)[A-Za-zÀ-ÖØ-öø-ÿŒœŠšŽž¿¡]+"),
    "cp1251": re.compile(r"[А-ЯЁІЇЄЎҐ]+|[А-ЯЁІЇЄЎҐ]?[а-яёіїєўґ]+(?:[А-Я][а-яё]{2,})*"),
    "cp1256": re.compile(r"[\u0621-\u064b\u0679-\u06d2]+"),
}
# The commonest letters, which settle it when a word is well formed in both alphabets.
_COMMON = {"cp1252": "", "cp1251": "оеаинтсрвл", "cp1256": "ايردنهومتبلشسک"}


def decode(upload: Upload, kind: str, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and a note if the encoding was a judgement. A byte-order mark outranks `encoding`."""
    return decode_as(upload, kind, encoding)[:2]


def decode_as(upload: Upload, kind: str, encoding: str | None) -> tuple[str, list[str], str]:
    """As `decode`, and the encoding that was used."""
    data, notes = upload.data, []
    if data.startswith(_SIGNATURES):
        raise no_table(upload.name)
    known = next((name for mark, name in _MARKS if data.startswith(mark)), encoding) or _unmarked(data)
    if known in (None, "utf-8") and not encoding and not _unmarked(data) and _is_mostly_utf8(data):
        text, note = _mended_utf8(data)
        data, known, notes = text.encode(), "utf-8", [note]
    if known is None:
        _refuse_binary(upload.name, data[:100_000].decode("latin-1"))
        known, sample = _code_page(upload, kind)
        notes.append(f"The text was read as {known} ({_LANGUAGES[known]}), as in {quoted(sample)}.")
    try:
        text = data.decode(known)
    except LookupError:
        raise InputError(f"There is no encoding {known}. Use one such as utf-8, cp1252 or cp1256.") from None
    except ValueError:
        raise InputError(
            f"{upload.name} is not valid {known} text. Choose another encoding, or save it as CSV UTF-8."
        ) from None
    text = text.rstrip("\0\x1a").replace("\ufeff", "")
    _refuse_binary(upload.name, text[:100_000])
    return text, notes, known


def no_table(name: str) -> InputError:
    return InputError(f"{name} is not a table that Depotwise can read. Save it as CSV, XLSX, XLS or ODS.")


def _refuse_binary(name: str, text: str) -> None:
    if len(_CONTROLS.findall(text)) > 1 + len(text) / 100:
        raise no_table(name)
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            f"{name}, row {row}: there is a NUL byte, so the file may be damaged. Export it again."
        )


def _unmarked(data: bytes) -> str | None:
    even, odd = data[:4000:2], data[1:4000:2]
    for name, zeros, others in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if zeros.count(0) > len(zeros) / 4 and others.count(0) < len(others) / 10:
            return name
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _code_page(upload: Upload, kind: str) -> tuple[str, str]:
    """A table holds too few words for statistical detection, so each word's spelling is judged."""
    lines = [line for line in upload.data.splitlines() if not line.isascii()][:500]
    sample = b"\n".join(lines)[:100_000]
    scores = {name: _score(sample, name) for name in _CODE_PAGES}
    best, second = sorted(scores, key=scores.__getitem__, reverse=True)[:2]
    clear = scores[best] - scores[second] > 0.05 or best == "cp1252"
    spelled = best if scores[best] >= 0.8 and clear else None
    rivals, sure = east_asian.candidates(sample, spelled)
    if chosen := (rivals[0] if sure else None if rivals else spelled):
        chosen = "cp1254" if chosen == "cp1252" and _is_turkish(sample) else chosen
        return chosen, _first_foreign(sample.decode(chosen, "replace"))
    from charset_normalizer import from_bytes

    likely = [] if rivals else [match.encoding for match in from_bytes(sample)][:2]
    offered = (*rivals, *_CODE_PAGES, *likely)
    shown = {name: _first_foreign(sample.decode(name, "replace")) for name in offered}
    raise Question(
        kind,
        f"{upload.name} is not UTF-8, and its encoding is unclear. Which of these reads right: "
        + ", ".join(f"{quoted(word)} ({name})" for name, word in shown.items())
        + "? If none does, save the file as CSV UTF-8.",
        [Choice(f"{word} ({name})", "encoding", name) for name, word in shown.items()],
    )


def _is_turkish(sample: bytes) -> bool:
    """Turkish has ğ, ı and ş where cp1252 has ð, ý and þ, and lacks the accents that come with those."""
    text = sample.decode("cp1252", "replace")
    telling = re.search(r"\w[þÞ]|Ý|ý\w*ý", text) or (
        re.search("[ýþðÞÐ]", text) and re.search("(?i)[çü]", text)
    )
    return bool(telling) and not re.search("(?i)[áéíóúæø]", text)


def _is_mostly_utf8(data: bytes) -> bool:
    """True where a few bytes came from another file. One code page for all would garble the rest."""
    text = data[:1_000_000].decode("utf-8", "surrogateescape")
    return len(_UTF8_LETTERS.findall(text)) >= len(_STRAY_BYTES.findall(text))


def _mended_utf8(data: bytes) -> tuple[str, str]:
    """The text with its stray bytes read as cp1252, and a note."""
    text = data.decode("utf-8", "surrogateescape")
    lines = [number for number, line in enumerate(text.split("\n"), 1) if _STRAY_BYTES.search(line)]
    text = _STRAY_BYTES.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    return text, f"The text is UTF-8, but for some letters in {rows_text(lines)}, which were read as cp1252."


def _score(sample: bytes, name: str) -> float:
    try:
        words = [word for word in _WORDS.findall(sample.decode(name)) if not word.isascii()]
    except UnicodeDecodeError:
        return 0.0
    if not words:
        return 1.0
    letters = "".join(words).lower()
    common = sum(letter in _COMMON[name] for letter in letters) / len(letters)
    well_formed = sum(bool(_PLAUSIBLE[name].fullmatch(word)) for word in words) / len(words)
    return well_formed + (0.2 if name == "cp1252" else 0.2 * common) * well_formed


def _first_foreign(text: str) -> str:
    cells = re.split(r'[,;|\t\n"]', unicodedata.normalize("NFC", text))
    return next((cell.strip()[:40] for cell in cells if not cell.isascii()), "")
