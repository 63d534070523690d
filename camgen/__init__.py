"""Verified G-code for the hard parts of compact reducers."""
