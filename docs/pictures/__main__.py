"""python -m docs.pictures [NAME ...] writes the manual's pictures, by default all, into docs/images/."""

import io
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
from PIL import Image

from docs.pictures import PICTURES
from docs.pictures.samples import MissingTool

IMAGES = Path(__file__).resolve().parents[1] / "images"


def with_palette(png: bytes) -> bytes:
    """In 256 colours. Median cut would spend them on the large pale areas and lose the thin lines."""
    stream = io.BytesIO()
    image = Image.open(io.BytesIO(png)).convert("RGB")
    reduced = image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    # Each entry takes the commonest colour that it stands for, so that flat areas keep theirs exactly.
    pixels = np.asarray(image).reshape(-1, 3)
    _, places, counts = np.unique(pixels @ (1 << 16, 1 << 8, 1), return_index=True, return_counts=True)
    palette, entries = np.zeros((256, 3), np.uint8), np.asarray(reduced).ravel()
    for place in places[np.argsort(counts, kind="stable")]:
        palette[entries[place]] = pixels[place]
    reduced.putpalette(palette.tobytes())
    reduced.save(stream, "png", optimize=True)
    return stream.getvalue()


def main(names: list[str]) -> None:
    if unknown := [name for name in names if name not in PICTURES]:
        sys.exit(f"There is no picture {unknown[0]!r}. The pictures are {', '.join(PICTURES)}.")
    IMAGES.mkdir(exist_ok=True)
    for name in names or PICTURES:
        path = IMAGES / f"{name}.png"
        try:
            png = import_module(f"docs.pictures.{name.replace('-', '_')}").png()
        except MissingTool as missing:
            print(f"{path.name} is left as it was: {missing}", file=sys.stderr)
            continue
        print(f"{path.name}: {path.write_bytes(with_palette(png)) / 1000:.0f} kB")


if __name__ == "__main__":
    main(sys.argv[1:])
