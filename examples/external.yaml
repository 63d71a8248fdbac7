# Compares a Python program with the built-in algorithms. This spec runs that program.
#
#   ftmedian run examples/external.yaml
name: external
instances:
  - generator: euclidean
    params: {clients: 40, facilities: 15}
    constraint: {type: uniform, k: 5}
    repeats: 6
r: [1, 2]
algorithms:
  - rounding
  - local-search
  - name: drop
    command: [python3, drop.py]   # no shell; it runs in this file's folder
limits: {time: 30s, memory: 1GiB}
