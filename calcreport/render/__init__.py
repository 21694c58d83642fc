"""Turns a Sheet into HTML and PDF. Does no engineering."""
