"""The frozen types that the stages hand on. Lengths are mm, feeds mm/min, the A axis degrees."""
