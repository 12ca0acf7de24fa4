# yaml-language-server: $schema=../config.schema.json
# The study's QPLIB part: thirteen nice instances. Few are solved, so compare the bounds and gaps.
name: paper-qplib

instances:
  - { class: dense, qplib: [QPLIB_0067, QPLIB_0633, QPLIB_2512, QPLIB_3714, QPLIB_3834, QPLIB_5881, QPLIB_10050] }
  - { class: sparse, qplib: [QPLIB_3506, QPLIB_3565, QPLIB_3815, QPLIB_3852] }
  - { class: general-integer, qplib: [QPLIB_9030, QPLIB_9048] }

timeLimit: 20
matrices:
  - { strategies: [G, FH], cuts: none }
  - { strategies: lifted }
  - { stage: bound, strategies: [G, H, FH], cuts: none }
  - { stage: bound, strategies: [H, FH], cuts: all }

report:
  baseline: G/none/highs
  tables: [by-instance, failures]
  formats: [md, tex]
  charts: [root-gap]
  chartFormats: [svg]
  page: false
