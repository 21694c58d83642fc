"""The record that every report carries, and the comparison of two revisions."""
