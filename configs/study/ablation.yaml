# yaml-language-server: $schema=../../config.schema.json
# What each cut family does for the bound, on 66 instances of 20 to 40 general integers. An upper bound of 15 fills its bits,
# and one of 16 does not. No tuning has seen these seeds.
name: ablation

instances:
  - { class: dense, generate: { family: integer, integers: &sizes [20, 30, 40], upper: 15, seeds: 601..602 } }
  - { class: dense, generate: { family: integer, integers: *sizes, upper: 16, seeds: 603..604 } }
  - { class: sparse, generate: { family: integer, integers: *sizes, upper: 15, density: 0.15, seeds: 605..606 } }
  - { class: sparse, generate: { family: integer, integers: *sizes, upper: 16, density: 0.15, seeds: 607..608 } }
  - { class: convex, generate: { family: integer, integers: *sizes, upper: 15, convexity: 1, seeds: 609..610 } }
  - { class: convex, generate: { family: integer, integers: *sizes, upper: 16, convexity: 1, seeds: 611..612 } }
  - { class: equations, generate: { family: equality, integers: *sizes, upper: 15, seeds: 613..614 } }
  - { class: equations, generate: { family: equality, integers: *sizes, upper: 16, seeds: 615..616 } }
  - { class: continuous, generate: { family: mixed-split, integers: *sizes, upper: 15, seeds: 617..618 } }
  - { class: continuous, generate: { family: mixed-split, integers: *sizes, upper: 16, seeds: 619..620 } }
  - { class: trim-loss, generate: { family: trim-loss, widths: [4, 5], seeds: 621..623 } }

timeLimit: 30
matrices:
  - { stage: bound, strategies: [G, H, FH], cuts: ablation }
  # The best known values, which the gaps are measured against.
  - { strategies: auto }

report:
  contents: main
