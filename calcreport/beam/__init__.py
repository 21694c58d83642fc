"""The analysis, in plain floats of N, m and rad.

Signs: reactions and deflections are positive upward, couples and rotations anticlockwise, bending moments
sagging, and V = dM/dx. Loads and settlements are positive downward.
"""
