"""Drawings, pictures and solids, each returned as the bytes of its file."""
