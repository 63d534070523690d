"""The preview of a barrel cam on four axes."""

import camgen
from docs.pictures.samples import SAMPLES, written


def png() -> bytes:
    with written(camgen.write_preview, camgen.load_job(SAMPLES / "barrel-cam.toml"), "preview.png") as path:
        return path.read_bytes()
