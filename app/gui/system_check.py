"""Says what a window lacks on this machine, before Qt can abort over it. Imports no Qt."""

import ctypes
import os
import sys
from pathlib import Path

# Library: its package on Debian and Ubuntu, and on Fedora.
_ALWAYS = {
    "libEGL.so.1": ("libegl1", "mesa-libEGL"),
    "libGL.so.1": ("libgl1", "mesa-libGL"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
_FOR_X11 = {
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}
_WITHOUT_WINDOW = "The commands that `thermou --help` lists work without a window."


def window_problem() -> str | None:
    """What keeps a window from opening, and how to mend it."""
    if not sys.platform.startswith("linux"):
        return None
    platform, display = os.environ.get("QT_QPA_PLATFORM", ""), os.environ.get("DISPLAY", "")
    needs_x11 = platform == "xcb" or (not platform and not os.environ.get("WAYLAND_DISPLAY"))
    problems = [missing_libraries(x11=needs_x11)]
    if needs_x11 and not (display and _answers(display)):
        cause = (
            f"The display {display} does not answer"
            if display
            else "There is no display (DISPLAY is not set)"
        )
        problems.append(f"{cause}. Start ThermoU from a desktop, through `ssh -X`, or under `xvfb-run`.")
    return "\n".join([*filter(None, problems), _WITHOUT_WINDOW]) if any(problems) else None


def missing_libraries(x11: bool = False) -> str | None:
    wanted = _ALWAYS | (_FOR_X11 if x11 else {})
    missing = [name for name in wanted if sys.platform.startswith("linux") and _load(name) is None]
    if not missing:
        return None
    fedora = Path("/etc/fedora-release").exists() or Path("/etc/redhat-release").exists()
    packages = " ".join(dict.fromkeys(wanted[name][fedora] for name in missing))
    return (
        f"Qt needs system libraries that are missing: {', '.join(missing)}. Install them with:\n"
        f"    sudo {'dnf' if fedora else 'apt-get'} install {packages}"
    )


def _load(name: str) -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL(name)
    except OSError:
        return None


def _answers(display: str) -> bool:
    xcb = _load("libxcb.so.1")
    if xcb is None:
        return True  # the missing libraries are reported instead
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(os.fsencode(display), None))
    # The connection stays open: a server whose last client leaves resets, and would refuse Qt meanwhile.
    return not xcb.xcb_connection_has_error(connection)
