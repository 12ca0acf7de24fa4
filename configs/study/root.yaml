# yaml-language-server: $schema=../../config.schema.json
# Do the paper's cuts still pay after the solver's own? The bound after the root node, at 20 general integers.
# It needs `pip install pyscipopt`. No tuning has seen these seeds.
name: root

instances:
  - { class: dense, generate: { family: integer, integers: 20, upper: 7, seeds: 521..521 } }
  - { class: dense, generate: { family: integer, integers: 20, upper: 8, seeds: 522..522 } }
  - { class: sparse, generate: { family: integer, integers: 20, upper: 7, density: 0.15, seeds: 523..523 } }
  - { class: sparse, generate: { family: integer, integers: 20, upper: 8, density: 0.15, seeds: 524..524 } }
  - { class: equations, generate: { family: equality, integers: 20, upper: 7, seeds: 525..525 } }
  - { class: equations, generate: { family: equality, integers: 20, upper: 8, seeds: 526..526 } }

timeLimit: 60
mipStart: shared
roundBounds: true
matrices:
  - { stage: root, solvers: [highs, scip], strategies: G, cuts: none }
  - { stage: root, solvers: [highs, scip], strategies: [H, FH], cuts: [none, all] }
  # The optima, which the gaps are measured against.
  - { strategies: auto }

report:
  contents: main
