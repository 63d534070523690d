"""Judges the moves read back from a program. Shares no code with planning.

`flat` and `turned` each follow the stock in their own way. The modules beside them hold what both share.
"""
