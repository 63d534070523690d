"""Judges the moves read back from a program. Shares no code with planning."""
