"""Joins the stages: load, solve, compose, write.

Modules here import the renderer only when they render, which is what keeps `solve` quick.
"""

from calcreport.pipeline.solving import Solved, solve_file
from calcreport.pipeline.writing import write

__all__ = ["Solved", "solve_file", "write"]
