# Every algorithm against the optimum, under every constraint.
name: compare
instances:
  - generator: [euclidean, clustered, graph]
    constraint: [free, uniform, partition, laminar, graphic, transversal, linear, knapsack]
    repeats: 10
  - generator: [stars, constellation, knapsack-gap]
    repeats: 10
r: [1, 2, 3]
algorithms: [rounding, rounding-polished, greedy, local-search, random, exact]
report:
  tables:
    - name: families
      rows: family
      columns: algorithm
      value: true_ratio
      statistic: [geomean, max]
      filter: {algorithm: [rounding, rounding-polished, greedy, local-search]}
    - name: constraints
      rows: constraint
      columns: algorithm
      value: true_ratio
      statistic: geomean
      digits: 4
      filter: {family: [euclidean, clustered, graph], algorithm: [rounding, rounding-polished, greedy, local-search, random]}
    - name: wins
      kind: wins
      of: [rounding, rounding-polished]
      against: [greedy, local-search]
      filter: {family: [euclidean, clustered, graph], r: 2}
  figures:
    - name: profile
      kind: profile
      filter: {family: [euclidean, clustered, graph], algorithm: [rounding, rounding-polished, greedy, local-search]}
      x_range: {max: 1.15}
