"""Reading FLIR files beside flyr, and the memory that a long sequence takes."""

import shutil
import subprocess
import sys
import tracemalloc
from pathlib import Path

import flyr
from measuring import Ratio, median_seconds

from support.cameras import flir_fff, flir_jpeg, scene
from thermou.core.thermograms.reading import open_recording, read_thermogram

SAMPLES = Path(__file__).resolve().parents[3] / "shared" / "samples" / "thermograms"
REAL = {"plain": "flir_sc660_iguana.jpg", "png": "flir_t650sc_window_head.jpg"}
FLYR_INFO = """
import sys, flyr
for path in sys.argv[1:]:
    celsius = flyr.unpack(path).celsius
    print(path, celsius.min(), celsius.max(), celsius.mean())
"""


def picture(folder, coding):
    """A real 640 × 480 file where the samples are at hand, else a simulated one."""
    if (SAMPLES / REAL[coding]).exists():
        return SAMPLES / REAL[coding]
    path = folder / f"simulated-{coding}.jpg"
    path.write_bytes(flir_jpeg(scene(480, 640), coding=coding))
    return path


def one_file(path):
    times = median_seconds(
        lambda: read_thermogram(path).temperatures(), lambda: flyr.unpack(str(path)).celsius
    )
    return Ratio(f"FLIR JPEG to temperatures, {path.name}", "flyr", *times, "s", 1 / 20)


def batch(folder, pictures):
    paths = [shutil.copyfile(pictures[n % len(pictures)], folder / f"{n}.jpg") for n in range(120)]

    def process(*arguments):
        return lambda: subprocess.run([sys.executable, *arguments, *paths], capture_output=True, check=True)

    times = median_seconds(
        process("-m", "thermou.app", "info", "--json"), process("-c", FLYR_INFO), repeats=3
    )
    return Ratio("thermou info on 120 files, plain and PNG", "flyr", *times, "s", 1 / 8)


def sequence_megabytes(folder, frames):
    """Peak of what Python and NumPy allocate to open a sequence and visit all of it."""
    path, block = folder / f"{frames}.seq", flir_fff(scene(120, 160))
    with path.open("wb") as file:
        file.writelines(block for _ in range(frames))

    def visit():
        recording = open_recording(path)
        for index in range(recording.frames):
            recording.frame(index).temperatures()

    visit()  # fills the interpreter's pools of small objects, which are as large as one of these frames
    tracemalloc.start()
    visit()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    path.unlink()
    return peak / 1e6


def run(folder: Path) -> list[Ratio]:
    pictures = [picture(folder, coding) for coding in REAL]
    memory = (sequence_megabytes(folder, frames) for frames in (10_000, 1_000))
    return [
        *map(one_file, pictures),
        batch(folder, pictures),
        Ratio("Memory for a sequence of 10,000 frames", "1,000 frames", *memory, "MB", 1.5),
    ]
