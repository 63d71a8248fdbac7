# OR-Library's 40 p-median graphs, each with its own p. The files are not shipped: name their folder.
#
#   ftmedian run experiments/orlib.yaml --data FOLDER
name: orlib
instances:
  - files: ["pmed[1-9].txt", "pmed[1-4][0-9].txt"]   # not pmedopt.txt or pmedcap1.txt
    family: pmed
r: [1, 2, 3]
algorithms: [rounding, rounding-polished, greedy, local-search]
limits: {time: 10m}
