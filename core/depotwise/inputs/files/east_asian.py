"""Recognises the Chinese, Japanese and Korean code pages, which spend two bytes on a character.

Each keeps its everyday characters in a range of its own, and text in another code page seldom stays in it.
"""

import re
from contextlib import suppress

LANGUAGES = {
    "cp949": "Korean",
    "gb18030": "simplified Chinese",
    "cp932": "Japanese",
    "cp950": "traditional Chinese",
    "euc_jp": "Japanese",
}
# The byte pairs of punctuation, Cyrillic, Hangul, kana and the first level of ideographs.
_EVERYDAY = {
    "cp949": re.compile(rb"[\xa1-\xa3\xac\xb0-\xc8][\xa1-\xfe]"),
    "gb18030": re.compile(rb"[\xa1-\xa3\xa7\xb0-\xd7][\xa1-\xfe]"),
    "cp932": re.compile(rb"[\x81-\x84\x87-\x98].", re.DOTALL),
    "cp950": re.compile(rb"[\xa1\xa2\xa4-\xc6].", re.DOTALL),
    "euc_jp": re.compile(rb"[\xa1-\xa5\xa7\xb0-\xcf][\xa1-\xfe]"),
}
_HALF_WIDTH_KANA = re.compile("[\uff66-\uff9f]{3}")
_LETTER = "[А-я\u3041-\u30ff\u4e00-\u9fff가-힣]"
# With this many different characters, chance no longer explains a fit.
_ENOUGH = 8


def candidates(sample: bytes, spelled: str | None) -> tuple[list[str], bool]:
    """The code pages that fit, the best first, and whether that one is beyond doubt.

    `spelled` is the code page of one byte a letter in which the words look well formed, if there is one.
    """
    texts = {}
    for name in LANGUAGES:
        with suppress(UnicodeDecodeError):
            # The sample may have been cut inside a character.
            texts[name] = (sample.rpartition(b"\n")[0] if len(sample) > 50_000 else sample).decode(name)
    shares = {name: _everyday_share(text, name) for name, text in texts.items()}
    ranked = sorted(shares, key=shares.__getitem__, reverse=True)
    fitting = [name for name in ranked if shares[name] >= 0.5 and _rivals(texts[name], name, spelled)]
    if (
        "cp932" in texts
        and _HALF_WIDTH_KANA.search(texts["cp932"])
        and not spelled
        and "cp932" not in fitting
    ):
        fitting.append("cp932")
    if not fitting:
        return [], False
    best, *others = fitting
    # Hangul lies inside the others' ranges, so text that never leaves it is Korean.
    ahead = all(shares[best] - shares[other] >= 0.1 for other in others)
    letters = len(set(re.findall(_LETTER, texts[best])))
    hangul = len(set(re.findall("[가-힣]", texts[best])))
    korean = best == "cp949" and shares[best] == 1 and hangul >= 1.5 * _ENOUGH
    return fitting, letters >= _ENOUGH and shares[best] >= 0.9 and (ahead or korean)


def _everyday_share(text: str, name: str) -> float:
    foreign = {each for each in text if not each.isascii()}
    everyday = sum(bool(_EVERYDAY[name].fullmatch(each.encode(name, "replace"))) for each in foreign)
    return everyday / max(len(foreign), 1)


def _rivals(text: str, name: str, spelled: str | None) -> bool:
    """Whether the text is too much like words to be a chance reading of the `spelled` code page."""
    letters = re.findall(_LETTER, text)
    if spelled is None:
        return bool(letters)
    if spelled == "cp1252":
        # An accent, a degree sign or an apostrophe also makes one character with the letter after it.
        alone = re.findall(rf"(?<![A-Za-z]){_LETTER}(?![A-Za-z])", text)
        signs = [each for each in letters if max(each.encode(name)) < 0xC0]
        whole = any(min(each.encode(name)) > 0xA0 for each in alone + signs)
        return whole or bool(re.search(rf"(?<![A-Za-z]){_LETTER}{{2}}|{_LETTER}{{3}}", text))
    # Cyrillic capitals and Arabic share their bytes with ideographs, but hold no signs inside a word.
    words = re.findall(r"[^\x00-\x7f]+", text.encode(name).decode(spelled, "replace"))
    inner = " ".join(word.lstrip("«").rstrip("»").removesuffix("؛").strip("№،\xa0–") for word in words)
    return bool(letters) and bool(
        re.search(r"[^\w \u064b-\u0652\u200c\xa0،–’]|[µ²³¹¼½¾]|\b[ءئؤةЫЬЪ]|ة\w", inner)
    )
