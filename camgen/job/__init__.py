"""Reads and validates what users bring."""
