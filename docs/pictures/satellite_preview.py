"""The preview of a satellite with adaptive roughing."""

import camgen
from docs.pictures.samples import SAMPLES, written


def png() -> bytes:
    job = camgen.load_job(SAMPLES / "satellite.toml", {"cut.strategy": "adaptive"})
    with written(camgen.write_preview, job, "preview.png") as path:
        return path.read_bytes()
