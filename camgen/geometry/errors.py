"""How geometry refuses, rather than return a wrong shape."""

from camgen.geometry.vectors import Floats, Point


class GeometryError(ValueError):
    """A fit or an offset cannot be made right near `position`."""

    def __init__(self, problem: str, position: Floats) -> None:
        self.position: Point = (float(position[0]), float(position[1]))
        super().__init__(f"{problem} near X{self.position[0]:.3f} Y{self.position[1]:.3f} mm")
