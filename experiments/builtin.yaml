# The sweep of a plain "ftmedian run": the paper's algorithm against the baselines, over γ and r.
name: builtin
seed: 1
instances:
  - generator: stars       # has dangerous clients, so the rounding depends on γ
    repeats: 10
  - generator: [euclidean, clustered]
    constraint: partition
    repeats: 10
r: [1, 2, 3]
gamma: [3.01, 4, 5, 6, 7, 8, 9, 10]
algorithms: [rounding, rounding-polished, greedy, local-search]
limits: {time: 60s}
