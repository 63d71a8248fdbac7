# OR-Library's 40 p-median graphs, each with its own p.
name: orlib
instances:
  - files: ["pmed[1-9].txt", "pmed[1-4][0-9].txt"]
    family: pmed
r: [1, 2, 3]
algorithms: [rounding, rounding-polished, greedy, local-search, exact]
report:
  tables:
    - {name: ratios, rows: r, columns: algorithm, value: true_ratio, statistic: [geomean, max], digits: 4, filter: {algorithm: [rounding, rounding-polished, greedy, local-search]}}
  figures: []
