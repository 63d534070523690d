"""Backlash and output-angle error of a cycloidal drive whose parts are not perfect."""
