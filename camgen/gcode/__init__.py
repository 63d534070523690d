"""Moves to program text, and program text back to moves."""
