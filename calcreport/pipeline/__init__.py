"""Joins the stages: load, solve, compose, write."""
