"""The simulation of turned parts, upright on three axes or on the rotary."""

from camgen.verify.turned.simulation import verify_turned

__all__ = ["verify_turned"]
