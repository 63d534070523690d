"""Parts that come as a DXF drawing.

    file -> strokes -> chains -> loops -> sheet -> parts

A *stroke* is the shape of one entity. A *chain* is strokes joined end to end, and a *loop* is a closed chain.
The *sheet* is all the loops, each knowing the one that it lies in.
"""

from camgen.job.drawing.keys import Parameters
from camgen.model.design import Design

__all__ = ["PARTS", "Parameters", "design"]

PARTS = ("outline",)


def design(parameters: Parameters, part: str) -> Design:
    from camgen.job.drawing.reading import read_drawing  # a job's mistakes need not wait for ezdxf

    return read_drawing(parameters)
