"""The simulation of flat parts, on three axes."""

from camgen.verify.flat.simulation import verify_flat

__all__ = ["verify_flat"]
