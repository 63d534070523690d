"""Joins the stages, once for each kind of part."""
