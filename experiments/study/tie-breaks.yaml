# The spread over the auxiliary LP's optimal vertices, with and without opening costs.
name: tie-breaks
instances:
  - generator: [euclidean, graph]
    params: {clients: 400, facilities: 200, opening_cost: [0, 50]}
    constraint: {type: uniform, k: 20}
    repeats: 20
r: 2
tie_break: [index, random, guided]
algorithms: [rounding, greedy]
report:
  tables:
    - {name: ratios, rows: [family, opening_cost], columns: [algorithm, tie_break], value: ratio, statistic: geomean, digits: 4}
  figures:
    - {name: spread, kind: box, x: tie_break, y: ratio, panels: family, filter: {algorithm: rounding, opening_cost: 0}}
