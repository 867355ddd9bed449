import pytest

from thermou.core.findings import InputError
from thermou.core.thermograms.scales import parse_scale, parse_unit


@pytest.mark.parametrize(
    ("text", "count"),
    [
        *((spelling, 7328.75) for spelling in ("0.04", "0,04", " 0.04 K", "1/25", "FLIR", "0.04,-273.15")),
        *((spelling, 4800) for spelling in ("0.025,-100", "0,025;-100", "1/40, −100", "workswell")),
        ("0.1°C", 200),
        ("0.1F", 680),
        ("centikelvin", 29315),
        ("kelvin", 293.15),
    ],
)
def test_spellings_of_a_scale(text, count):
    assert parse_scale(text).celsius(count) == pytest.approx(20)


@pytest.mark.parametrize("text", ["", "0", "-0.04", "1/0", "nan", "1,2,3", "0.04,", "warm"])
def test_what_is_no_scale(text):
    with pytest.raises(InputError, match="is not a scale"):
        parse_scale(text)


def test_spellings_of_a_unit():
    assert [parse_unit(text) for text in ("c", "°F", "degF", "Kelvin", "deg C")] == list("CFFKC")
