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
    """In 256 of its own colours. Pillow's quantisers tint the shaded faces or lose the thin lines.

    Each new entry is the colour that is worst served so far, weighed by how common it is.
    """
    pixels = np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=np.int64)
    _, first, which, counts = np.unique(
        pixels @ (1 << 16, 1 << 8, 1), return_index=True, return_inverse=True, return_counts=True
    )
    colours = pixels.reshape(-1, 3)[first]
    errors, entries, palette = np.full(len(colours), 3 * 256**2), np.zeros(len(colours), np.uint8), []
    for entry in range(256):
        palette.append(colours[np.argmax(errors * np.sqrt(counts))])
        squares = ((colours - palette[-1]) ** 2).sum(axis=1)
        entries[squares < errors] = entry
        errors = np.minimum(errors, squares)
    image, stream = Image.fromarray(entries[which].reshape(pixels.shape[:2])), io.BytesIO()
    image.putpalette(np.array(palette, np.uint8).tobytes())
    image.save(stream, "png", optimize=True)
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
