"""Beam file to model, with errors that name the place."""
