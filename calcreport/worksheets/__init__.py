"""Writes an analysis onto a Sheet: a file for each chapter, each method and each kind of drawing."""
