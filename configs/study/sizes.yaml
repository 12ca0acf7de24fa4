# yaml-language-server: $schema=../../config.schema.json
# Root bounds of the paper's models as dense instances grow, with upper bounds on both sides of a power of two.
# auto gives the optima that the gaps are measured against. No tuning has seen these seeds.
name: sizes

instances:
  - generate: { family: integer, integers: [5, 10, 20, 30, 40], upper: [15, 16], seeds: 401..410 }

timeLimit: 30
matrices:
  - { stage: bound, strategies: G, cuts: none }
  - { stage: bound, strategies: [H, FH], cuts: [none, all] }
  - { strategies: auto }

report:
  contents: main
