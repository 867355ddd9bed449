"""thermou [FILE...]"""

from pathlib import Path

import click

from thermou.app.gui.launch import open_window


@click.command("window")
@click.argument("files", metavar="[FILE...]", nargs=-1, type=click.Path(path_type=Path))
def command(files: tuple[Path, ...] = ()) -> None:
    """Open the window on a survey, thermograms, logs or folders."""
    open_window(list(files))
