"""Measures of a run or a model that are not the solution itself."""
