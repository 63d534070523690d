"""The set-up sheet: one HTML file that needs nothing else."""

from camgen.export.sheet.page import Sheet, sheet_html

__all__ = ["Sheet", "sheet_html"]
