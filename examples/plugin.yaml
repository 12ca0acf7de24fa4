# yaml-language-server: $schema=../config.schema.json
name: plugin-example
plugins: [plugin.mjs]

instances:
  - generate: { family: filling, integers: 3, seeds: [1, 2] }

matrices:
  - { strategies: [H, FH], cuts: [none, row-row, all, [all, row-row]] }
  - { strategies: direct, solvers: enumerate }
