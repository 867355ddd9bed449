"""Which Windows code page a few bytes above 127 are in.

Headings are too short for statistical detectors, so this looks for the words that they hold.
"""

import re

_WORDS = {
    "cp1250": (
        r"wewnę|zewnę|wilgotnoś|prędkoś|ciśn|ścian|natęż|wartoś|gęstoś|strumień|słoń|łazien|čas\b|vnitř|vnějš"
        r"|stěn|větr|měř|sráž|vnútor|vonkajš|zrážk|hőm|belső|külső|idő|vlažn|količ|exterioară"
        r"|interioară|temperatură"
    ),
    "cp1251": r"темп|дата|врем|влаж|волог|ветер|ветр|давл|тепло|поток|улиц|комнат|внутр|наруж|датчик|час",
    "cp866": r"темп|дата|врем|влаж|ветер|давл|тепло|поток|улиц|комнат|внутр|наруж|датчик",
    "cp1253": r"θερμ|ημερ|[ώω]ρα|χρ[όο]ν|υγρ|[άα]ν[εέ]μ|εσωτ|εξωτ|ρο[ήη]|[πμ]\.?μ\b",
    "cp1254": r"sıcak|dış|hızı|yağış|ısı",
}
_EAST_ASIAN_WORDS = {
    "gbk": ("温度", "湿度", "时间", "日期", "室内", "室外", "风速", "热流", "气温"),
    "cp950": ("溫度", "濕度", "時間", "日期", "室內", "室外", "風速", "熱流", "氣溫"),
    "cp932": ("温度", "湿度", "時間", "時刻", "日時", "日付", "室内", "風速", "熱流", "気温"),
    "cp949": ("온도", "습도", "시간", "일시", "날짜", "실내", "실외", "풍속", "열류", "기온"),
}
_COMMON_LETTERS = {"cp1251": "оеаинтсрвл", "cp1253": "αοετινσρςάέίό"}
_NOT_IN_WESTERN_WORDS = rb"[A-Za-z][\xb3\xb9\xbf\x9f\xbe\x9d\x8d][a-z]|\b[\xa3\xa5\xaf\x8f][a-z]{2}"


def code_page(head: bytes) -> str | None:
    """None if nothing speaks against Windows-1252."""
    words = b" ".join(re.findall(rb"[A-Za-z.]{0,20}[\x80-\xff][A-Za-z.\x80-\xff]{0,40}", head)[:300])
    texts = {page: words.decode(page, "replace").lower() for page in _WORDS}
    hits = {page: len(set(re.findall(pattern, texts[page]))) for page, pattern in _WORDS.items()}
    hits |= {page: sum(word.encode(page) in head for word in own) for page, own in _EAST_ASIAN_WORDS.items()}
    if max(hits.values()):
        return max(hits, key=hits.__getitem__)
    if re.search(rb"[\xc0-\xff]{4}", words):  # no Western word has four accents in a row
        return max(_COMMON_LETTERS, key=lambda page: sum(map(texts[page].count, _COMMON_LETTERS[page])))
    return "cp1250" if re.search(_NOT_IN_WESTERN_WORDS, words) else None
