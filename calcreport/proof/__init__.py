"""Verifies a report against the input that it carries."""
