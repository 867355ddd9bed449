"""The options of every command that reads thermograms."""

import functools
import os
from dataclasses import dataclass, fields
from typing import Any

import click

from thermou.app.cli.output import NUMBER, Command, with_flags
from thermou.core.thermograms.options import ReadOptions
from thermou.core.thermograms.reading import read_thermogram
from thermou.core.thermograms.thermogram import CameraSettings, Thermogram

_CAMERA_FLAGS = (
    click.option("--emissivity", type=NUMBER, metavar="E", help="Emissivity, 0.01 to 1 [the file's]."),
    click.option("--reflected", type=NUMBER, metavar="T", help="Reflected temperature, °C [the file's]."),
    click.option("--distance", type=NUMBER, metavar="M", help="Distance to the surface, m [the file's]."),
    click.option("--air", type=NUMBER, metavar="T", help="Air temperature on the way, °C [the file's]."),
    click.option("--humidity", type=NUMBER, metavar="PCT", help="Relative humidity, % [the file's]."),
    click.option("--frame", type=int, default=0, metavar="N", help="Frame of a sequence, counted from 0."),
)
_READ_FLAGS = (
    click.option(
        "--scale",
        metavar="SCALE",
        help="Of a 16-bit TIFF or array: kelvin per count (0.04), or FACTOR,OFFSET to °C (0.025,-100).",
    ),
    click.option("--unit", metavar="C|F|K", help="Of a grid, TIFF or array that does not state its unit."),
    click.option(
        "--stored-emissivity",
        type=NUMBER,
        metavar="E",
        help="The emissivity with which a file of temperatures was exported, if it does not say.",
    ),
    click.option(
        "--stored-reflected", type=NUMBER, metavar="T", help="Likewise its reflected temperature, °C."
    ),
)


@dataclass(frozen=True)
class CameraChoice:
    settings: CameraSettings
    """The changes to the file's own values."""
    frame: int
    options: ReadOptions

    def read(self, path: str | os.PathLike[str]) -> Thermogram:
        return read_thermogram(path, self.frame, self.options)


def read_options(command: Command) -> Command:
    """Adds the flags of `ReadOptions`, and hands the command the keyword `options`."""

    @functools.wraps(command)
    def run(*arguments: Any, **others: Any) -> Any:
        options = ReadOptions(**{name: others.pop(name) for name in ReadOptions.__struct_fields__})
        options.check()
        return command(*arguments, options=options, **others)

    return with_flags(run, _READ_FLAGS)


def camera_options(command: Command) -> Command:
    """Adds the camera's settings, `--frame` and the flags of `ReadOptions`, as the keyword `camera`."""

    @functools.wraps(command)
    def run(*arguments: Any, frame: int, options: ReadOptions, **others: Any) -> Any:
        settings = CameraSettings(**{field.name: others.pop(field.name) for field in fields(CameraSettings)})
        settings.check()
        return command(*arguments, camera=CameraChoice(settings, frame, options), **others)

    return with_flags(read_options(run), _CAMERA_FLAGS)
