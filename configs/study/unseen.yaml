# yaml-language-server: $schema=../../config.schema.json
# auto against SCIP on public instances that no tuning saw. It needs `pip install pyscipopt`.
# From each set, these are the six whose names have the least SHA-256, among those of 40 to 250 variables that are in no other
# study of auto or test, and not in minlplib's classes `constraints` and `convex-mixed`.
name: unseen

instances:
  - class: biqmac
    sets: [biqmac/bqp50-3, biqmac/bqp100-4, biqmac/bqp250-3, biqmac/pm1s_80.2, biqmac/pm1s_100.6, biqmac/t2g10_7777]
  - class: k-cluster
    sets:
      - k-cluster/kcluster40_025_30_2
      - k-cluster/kcluster40_050_10_3
      - k-cluster/kcluster40_075_20_5
      - k-cluster/kcluster40_075_30_5
      - k-cluster/kcluster80_025_20_2
      - k-cluster/kcluster100_075_75_1
  - class: minlplib
    sets:
      - minlplib/crossdock_15x8
      - minlplib/graphpart_2g-0066-0066
      - minlplib/graphpart_2pm-0066-0066
      - minlplib/graphpart_3g-0234-0234
      - minlplib/graphpart_3g-0244-0244
      - minlplib/graphpart_3g-0344-0344
  - class: qaplib
    sets: [qaplib/esc8a, qaplib/lipa10b, qaplib/scr12, qaplib/tai9a, qaplib/tai11a, qaplib/tai13a]
  - class: qkp
    sets: [qkp/jeu_100_25_1, qkp/jeu_100_25_5, qkp/jeu_100_50_2, qkp/jeu_100_75_5, qkp/jeu_200_75_2, qkp/jeu_200_75_4]

timeLimit: 30
matrices:
  - { strategies: auto }
  - { strategies: direct, solvers: scip }

report:
  contents: main
  baseline: direct/none/scip
  names:
    cells: { "auto/*": auto, "direct/*": SCIP }
