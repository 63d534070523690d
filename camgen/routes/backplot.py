"""A picture of a program that has no job."""

from pathlib import Path

from camgen.export.backplot import backplot_png
from camgen.gcode.reader import read_program
from camgen.job.posts import load_post


def backplot(text: str, title: str, post: str | Path) -> bytes:
    return backplot_png(read_program(text, load_post(post), units=None, radii=None), title)
