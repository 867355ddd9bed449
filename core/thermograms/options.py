"""What a user says about a file that the file does not say itself. Saved in surveys."""

import msgspec

from thermou.core import limits
from thermou.core.thermograms.scales import parse_scale, parse_unit


class ReadOptions(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """Each option applies only to files that lack the fact, so one set serves a mixed batch."""

    scale: str | None = None
    """Of integer pixels: kelvin per count (`0.04`), `FACTOR,OFFSET` to °C (`0.025,-100`), or a name."""
    unit: str | None = None
    """Of a grid or of floating-point pixels: `C`, `F` or `K`."""
    stored_emissivity: float | None = None
    """The emissivity with which a file of temperatures was exported."""
    stored_reflected: float | None = None
    """The reflected temperature, °C, with which a file of temperatures was exported."""

    def check(self) -> None:
        limits.EMISSIVITY.check(self.stored_emissivity)
        limits.REFLECTED.check(self.stored_reflected)
        if self.scale is not None:
            parse_scale(self.scale)
        if self.unit is not None:
            parse_unit(self.unit)


NO_OPTIONS = ReadOptions()
