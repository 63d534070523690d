"""Clears stock at an even engagement, and stays down between cuts.

Round an outline, rings peel the stock down to a rim that bridges every bay. A pocket is opened by a helix
and a spiral. From there, arcs bite their way along the medial axis into each bay and corner, so the cutter
never meets a sharp turn in stock. Every block's feed then comes from the stock that stands before it.
"""
