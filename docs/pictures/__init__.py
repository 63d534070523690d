"""The manual's pictures. Each module in PICTURES has a `png()`; `python -m docs.pictures` writes them."""

DIAGRAMS = ("cycloidal", "accuracy", "rolling", "spherical", "gear-bearing")
PICTURES = (*DIAGRAMS, "satellite-preview", "cam-preview", "sheet")
