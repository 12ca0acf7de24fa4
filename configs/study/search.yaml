# yaml-language-server: $schema=../../config.schema.json
# The paper's models with equal aids, on two solvers, at the sizes where about half of the jobs finish.
# It needs `pip install pyscipopt`. No tuning has seen these seeds.
name: search

instances:
  - { class: dense, generate: { family: integer, integers: 11, upper: 20, seeds: 501..503 } }
  - { class: sparse, generate: { family: integer, integers: 16, upper: 20, density: 0.15, seeds: 504..506 } }
  - { class: convex, generate: { family: integer, integers: 4, upper: 20, convexity: 1, seeds: 507..509 } }
  - { class: equations, generate: { family: equality, integers: 10, upper: 20, seeds: 510..512 } }
  - { class: continuous, generate: { family: mixed, integers: 9, continuous: 4, seeds: 513..515 } }
  - { class: trim-loss, generate: { family: trim-loss, widths: 4, demand: 6, seeds: 516..518 } }
  # One size up.
  - { class: dense, generate: { family: integer, integers: 12, upper: 20, seeds: 561..562 } }
  - { class: sparse, generate: { family: integer, integers: 20, upper: 20, density: 0.15, seeds: 563..564 } }
  - { class: convex, generate: { family: integer, integers: 5, upper: 20, convexity: 1, seeds: 565..566 } }
  - { class: equations, generate: { family: equality, integers: 12, upper: 20, seeds: 567..568 } }
  - { class: continuous, generate: { family: mixed, integers: 12, continuous: 4, seeds: 569..570 } }
  - { class: trim-loss, generate: { family: trim-loss, widths: 5, demand: 6, seeds: 571..572 } }

solvers: [highs, scip]
seeds: 0..2
mipStart: shared
roundBounds: true
timeLimit: 10
matrices:
  - { strategies: G, cuts: none }
  - { strategies: [H, FH], cuts: [none, all] }
  # The optima, which every bound is checked against.
  - { strategies: auto, solvers: highs, seeds: 0, mipStart: true, timeLimit: 30 }

report:
  contents: main
  cells: ["G/*", "H/*", "FH/*"]
