"""What an engineer would write with PyCBA for the four-span example: solve it and save its diagrams."""

import sys

import matplotlib

matplotlib.use("Agg")

import matplotlib.pyplot as plt
import pycba

spans = [4.0, 7.0, 3.0, 5.0]
EI = 30e6 * 0.25 * 0.5**3 / 12
beam = pycba.BeamAnalysis(spans, EI, [-1, 0] * 5, [[span, 1, 10.0] for span in range(1, 5)])
beam.analyze()
beam.plot_results()
plt.savefig(sys.argv[1])
