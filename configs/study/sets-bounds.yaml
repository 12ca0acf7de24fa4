# yaml-language-server: $schema=../../config.schema.json
# Root bounds on the named sets, without and with the paper's cuts. On 0-1 instances FH stands for H, whose LP has the same value.
name: sets-bounds

instances:
  - { class: biqmac, sets: biqmac }
  - { class: k-cluster, sets: k-cluster }
  - { class: qkp, sets: qkp }
  # Those of order 20 or less. The LPs of larger ones need minutes or hours.
  - class: qaplib
    sets: ["qaplib/nug?", "qaplib/tai?a", "qaplib/esc8?", "qaplib/*1?", "qaplib/*1??", "qaplib/*20*", "!qaplib/esc128"]
  - { class: minlplib, sets: minlplib }

stage: bound
timeLimit: 5
matrices:
  - { strategies: FH, cuts: [none, all] }
  - { classes: minlplib, strategies: G, cuts: none }
  - { classes: minlplib, strategies: H, cuts: [none, all] }
  # Few of these have a published value to measure the gap against.
  - { classes: k-cluster, stage: solve, strategies: auto, timeLimit: 1 }

report:
  contents: main
