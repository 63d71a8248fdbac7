name: roads
facilities:
  - &site {id: 007, at: Zürich, cost: 2}
  - {<<: *site, id: NA, at: c}
clients:
  - {id: x, at: b}
metric:
  type: graph
  edges: [[Zürich, b, 1.5], [b, c, 9], [Zürich, c, 2]]
constraint: {type: graphic, edges: {007: [u, v], NA: [v, v]}}
