# yaml-language-server: $schema=../config.schema.json
# lifted against the report's models and against SCIP on the MIQP itself. It needs scip on PATH.
# `npm run benchmark -- rival` runs this and judges the targets; without scip, it leaves those cells out.
name: rival

instances:
  - files: ../instances/hard/*.qplib
  # Instances of the same kind, with seeds that no tuning has seen.
  - { class: fresh, generate: { family: integer, integers: [15, 20, 30], seeds: [101, 102] } }
  - { class: fresh, generate: { family: equality, integers: 20, seeds: [101, 102] } }
  - { class: fresh, generate: { family: mixed, integers: 12, continuous: 6, seeds: [101, 102] } }
  - { class: fresh, generate: { family: mixed, integers: 20, continuous: 10, seeds: [101, 102] } }
  # Where lifted may lose.
  - { class: convex, generate: { family: integer, integers: 15, convexity: 1, seeds: [101, 102, 103, 104, 105] } }
  - { class: binary, generate: { family: binary, integers: 40, seeds: [101, 102, 103, 104, 105] } }
  - { class: knapsack-01, generate: { family: quadratic-knapsack, integers: 50, seeds: [101, 102, 103, 104, 105] } }

timeLimit: 60
matrices:
  - { classes: hard, strategies: lifted, timeLimit: 120 }
  - { classes: hard, strategies: direct, solvers: scip, timeLimit: 120 }
  # These rarely end. Stopping them early counts in their favour, as an unsolved job counts at its limit.
  - { classes: hard, strategies: [G, H, FH], cuts: all, timeLimit: 25 }
  - { classes: [fresh, convex, binary, knapsack-01], strategies: lifted }
  - { classes: [fresh, convex, binary, knapsack-01], strategies: direct, solvers: scip }

report:
  # The others had a shorter limit.
  cells: [lifted/*, direct/*]
  baseline: direct/none/scip
  timeShift: 10
  tables: [by-class, by-instance, baseline-by-class, failures]
  formats: [md]
  charts: [pairwise]
  chartFormats: [svg]
  page: false
