"""A survey of 2,000 thermograms beside one of 200, in the window. Each size runs in a process of its own."""

import json
import resource
import statistics
import subprocess
import sys
import time
from pathlib import Path

from measuring import Ratio, installed_environment, longest_pause, seconds, settle


def in_window(task, folder):
    from msgspec.structs import replace

    from support.surveys import NIGHT, WALL
    from thermou.app.gui.application import create_application
    from thermou.app.gui.garbage import collect_garbage_on_this_thread
    from thermou.app.gui.main_window import MainWindow
    from thermou.app.gui.preloading import Preloader
    from thermou.core.survey.model.image import Region

    application, window = create_application(), MainWindow()
    collect_garbage_on_this_thread(window)
    window.resize(1366, 768)
    window.show()
    preloader = Preloader(window)
    longest_pause(lambda: not preloader.busy)
    document, path, measured = window.document, folder.with_suffix(".thermou"), {}
    if task == "add":
        start = time.perf_counter()
        window.files.open_paths([folder])
        measured = {"stall": settle(document), "add": time.perf_counter() - start}
    else:

        def open_and_paint():
            window.files.open_paths([path])
            while document.is_reading:
                application.processEvents()
            window.repaint()

        times = {"open": [], "save": []}
        for number in range(7):
            times["open"].append(seconds(open_and_paint))
            settle(document)
            document.update_region("Rename", name=f"Wall {number}")
            times["save"].append(seconds(window.files.save))
        measured = {name: statistics.median(each) for name, each in times.items()}
    measured[f"{task} memory"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    if task == "add":
        images = (
            replace(i, regions=tuple(Region(name=f"Wall {n}", shape=WALL) for n in range(3)))
            for i in document.survey.images
        )
        document.store.save(replace(document.survey, conditions=NIGHT, images=tuple(images)), path)
    document.close()
    return measured


def measure(parent, count):
    from support.cameras import scene
    from support.surveys import wall_jpeg

    (folder := parent / str(count)).mkdir()
    picture, measured = wall_jpeg(scene(240, 320) / 10, (240, 320)), {}
    for number in range(count):
        (folder / f"IR_{number}.jpg").write_bytes(picture + number.to_bytes(4))
    environment = installed_environment(parent)
    for task in ("add", "open"):
        command = [sys.executable, __file__, task, folder]
        measured |= json.loads(
            subprocess.run(command, env=environment, check=True, capture_output=True).stdout
        )
    return measured


def run(folder):
    small, large = measure(folder, 200), measure(folder, 2000)
    rows = (
        ("Open a survey of 2,000 thermograms, to the painted window", "open", "s", 2),
        ("Save it after one edit", "save", "s", 2),
        ("Peak memory of the program doing both", "open memory", "MB", 2),
        ("Add 2,000 files", "add", "s", 11),
        ("Peak memory of the program adding them", "add memory", "MB", 1.5),
        ("Longest pause of the window meanwhile", "stall", "s", 2),
    )
    return [
        Ratio(work, "the same with 200", large[key], small[key], unit, goal) for work, key, unit, goal in rows
    ]


if __name__ == "__main__":
    print(json.dumps(in_window(sys.argv[1], Path(sys.argv[2]))))
