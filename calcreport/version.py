"""The program's version and the format numbers of the files it reads and writes."""

VERSION = "0.1.0"
BEAM_FORMAT = 1
RESULTS_FORMAT = 1
RECORD_FORMAT = 1
