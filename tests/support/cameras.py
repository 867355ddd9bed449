"""Builds FLIR files from temperatures, with forward arithmetic of its own."""

import calendar
import math
import struct
from datetime import datetime

import imagecodecs
import numpy as np

R1, R2, B, F, OFFSET = 14748.045, 0.011027409, 1393.3, 1.0, -5790
AIR_CONSTANTS = (0.006569, 0.01262, -0.002276, -0.00667, 1.9)
TIME = datetime(2026, 1, 15, 6, 30)


def scene(height=24, width=32, low=2.0, high=12.0):
    """A ramp with fine grain, in which no two rows or columns are alike."""
    ramp = np.linspace(low, high, height * width).reshape(height, width)
    return (ramp + np.random.default_rng(1).uniform(-0.2, 0.2, ramp.shape)).round(2)


def blackbody(celsius):
    return R1 / (R2 * (np.exp(B / (np.asarray(celsius, float) + 273.15)) - F)) - OFFSET


def flir_counts(temperatures, emissivity, reflected, distance, air, humidity, window=1.0):
    """One count is about 0.007 K at 5 °C. A NaN becomes a dead pixel."""
    alpha1, alpha2, beta1, beta2, x = AIR_CONSTANTS
    root = math.sqrt(
        humidity / 100 * math.exp(1.5587 + 0.06939 * air - 2.7816e-4 * air**2 + 6.8455e-7 * air**3)
    )
    tau = x * math.exp(-math.sqrt(distance) * (alpha1 + beta1 * root))
    tau += (1 - x) * math.exp(-math.sqrt(distance) * (alpha2 + beta2 * root))
    leaving = emissivity * blackbody(temperatures) + (1 - emissivity) * blackbody(reflected)
    counts = window * (tau * leaving + (1 - tau) * blackbody(air)) + (1 - window) * blackbody(air)
    return np.nan_to_num(counts).round().clip(0, 65535).astype(np.uint16)


def packed(size, *fields):
    """`size` zero bytes with each (offset, layout, value...) written into them."""
    data = bytearray(size)
    for offset, layout, *values in fields:
        struct.pack_into(layout, data, offset, *values)
    return bytes(data)


def counts_record(counts, coding="plain", order="<"):
    stored = counts.astype(order + "u2")
    body = {
        "plain": stored.tobytes,
        "png": lambda: imagecodecs.png_encode(stored.view(">u2").astype(np.uint16)),
        "standard-png": lambda: imagecodecs.png_encode(counts),
        "jpegls": lambda: imagecodecs.jpegls_encode(counts) + b"\0\0",
    }[coding]()
    return packed(32, (0, order + "HHH", 2, counts.shape[1], counts.shape[0])) + bytes(body)


def fff_block(records, order=">"):
    """`records` maps each type to its bytes."""
    offset = 64 + 32 * (len(records) + 1)
    directory = bytes(32)
    for kind, record in records.items():
        directory += struct.pack(order + "HHIIII12x", kind, 1, 100, 1, offset, len(record))
        offset += len(record)
    header = packed(64, (0, "4s", b"FFF"), (0x14, order + "III", 100, 64, len(records) + 1))
    return header + directory + b"".join(records.values())


def flir_fff(
    temperatures,
    *,
    emissivity=0.95,
    reflected=20.0,
    distance=1.0,
    air=20.0,
    humidity=50.0,
    window=1.0,
    time=TIME,
    minutes_west=-60,
    coding="plain",
    order="<",
    header_order=">",
    camera="FLIR Simulated",
    calibrated_range=(-40.0, 120.0),
    position=None,
    photo=None,
    alignment=None,
    patches=(),
):
    """One frame whose surfaces have `temperatures` (°C) under the given settings, which it stores.

    `coding` is plain, png, standard-png or jpegls; `photo` an RGB array; `alignment` (ratio, x, y);
    `patches` are (offset, layout, value...) written over the camera record.
    """
    counts = flir_counts(temperatures, emissivity, reflected, distance, air, humidity, window)
    low, high = (limit + 273.15 for limit in calibrated_range or (-273.15, -273.15))
    seconds = calendar.timegm(time.timetuple()) + 60 * minutes_west if time else 0
    kelvin = (reflected + 273.15, air + 273.15, air + 273.15)
    fields = [
        (0, "H", 2),
        (0x20, "6f4xf", emissivity, distance, *kelvin, window, humidity / 100),
        (0x58, "3f", R1, B, F),
        (0x70, "5f", *AIR_CONSTANTS),
        (0x90, "4f", high, low, high, low),
        (0xD4, "32s", camera.encode()),
        (0x104, "16s", b"12345678"),
        (0x170, "32s", b"FOL18"),
        (0x308, "if", OFFSET, R2),
        (0x384, "IIh", seconds, time.microsecond // 1000 if time else 0, minutes_west),
        *patches,
    ]
    records = {
        0x20: packed(0x470, *((at, order + layout, *values) for at, layout, *values in fields)),
        0x01: counts_record(counts, coding, order),
    }
    if position:
        north, east = position
        letters = (b"N" if north >= 0 else b"S", b"E" if east >= 0 else b"W")
        records[0x2B] = packed(0x60, (0, order + "I4x2s2s4xdd", 1, *letters, abs(north), abs(east)))
    if photo is not None:
        records[0x0E] = packed(32, (0, order + "HHH", 3, *photo.shape[1::-1])) + jpeg(photo)
    if alignment:
        records[0x2A] = packed(32, (0, order + "fhh", *alignment))
    return fff_block(records, header_order)


def segment(app, payload):
    return struct.pack(">BBH", 0xFF, 0xE0 + app, len(payload) + 2) + payload


def jpeg(picture=None, segments=()):
    """An ordinary JPEG, with `segments` after its first marker."""
    picture = np.full((16, 16, 3), 128, np.uint8) if picture is None else picture
    data = bytes(imagecodecs.jpeg8_encode(picture, level=95))
    return data[:2] + b"".join(segments) + data[2:]


def chunks(data, size=65000):
    return [data[start : start + size] for start in range(0, len(data), size)]


def flir_segments(block, size=65000):
    parts = chunks(block, size)
    last = (len(parts) - 1) % 256
    return [segment(1, b"FLIR\0\1" + bytes([n % 256, last]) + part) for n, part in enumerate(parts)]


def flir_jpeg(temperatures, *, segments=(), **settings):
    """A radiometric JPEG; takes the keywords of `flir_fff`."""
    return jpeg(segments=[*segments, *flir_segments(flir_fff(temperatures, **settings))])


def flir_seq(frames, times, **settings):
    """A SEQ or, with `coding="jpegls"`, a CSQ; takes the keywords of `flir_fff`."""
    settings = {"header_order": "<"} | settings
    return b"".join(flir_fff(frame, time=time, **settings) for frame, time in zip(frames, times, strict=True))
