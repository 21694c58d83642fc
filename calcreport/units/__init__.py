"""Dimensions, units, quantities as people type them, and the units that reports display."""
