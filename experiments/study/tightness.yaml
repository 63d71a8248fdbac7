# How close each inequality of the analysis comes to equality.
name: tightness
instances:
  - generator: [euclidean, clustered, graph]
    constraint: [uniform, partition, graphic, knapsack]
    family: ordinary
    repeats: 10
  - generator: [stars, constellation, knapsack-gap]
    repeats: 20
r: [1, 2, 3]
algorithms: [rounding]
audit: true
report:
  tables:
    - {name: claims, rows: value, columns: family, value: "tightness_*", statistic: max, paired: false}
  figures: []
