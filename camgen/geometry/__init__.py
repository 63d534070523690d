"""Exact curves, line-and-arc contours, offsets and arc fitting. Millimetres and radians."""
