# ε under a knapsack: what it does to the bound, the result and the number of distinct LPs.
name: epsilon
instances:
  - generator: knapsack-gap
    repeats: 20
  - generator: clustered
    params: {opening_cost: 50}
    constraint: knapsack
    repeats: 20
r: 2
epsilon: [0.01, 0.03, 0.1, 0.3, 1]
algorithms: [rounding, exact]
report:
  tables:
    - {name: ratios, rows: [family, value], columns: epsilon, value: [ratio, true_ratio, guesses], statistic: geomean, digits: 3, filter: {algorithm: rounding}}
  figures: []
