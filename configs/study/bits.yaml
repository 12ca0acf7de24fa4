# yaml-language-server: $schema=../../config.schema.json
# Do bits pay? One binary for each value (unary), digits in base 4, and bits (H and G), as the upper bound grows.
name: bits
plugins: [../../examples/base4.mjs]

instances:
  - { class: u2, generate: { family: integer, integers: 5, upper: 2, seeds: 301..310 } }
  - { class: u3, generate: { family: integer, integers: 5, upper: 3, seeds: 301..310 } }
  - { class: u5, generate: { family: integer, integers: 5, upper: 5, seeds: 301..310 } }
  - { class: u10, generate: { family: integer, integers: 5, upper: 10, seeds: 301..310 } }
  - { class: u30, generate: { family: integer, integers: 5, upper: 30, seeds: 301..310 } }
  - { class: u100, generate: { family: integer, integers: 5, upper: 100, seeds: 301..310 } }
  - { class: u300, generate: { family: integer, integers: 5, upper: 300, seeds: 301..310 } }
  - { class: u1000, generate: { family: integer, integers: 5, upper: 1000, seeds: 301..310 } }

strategies: [unary, base4, H, G]
cuts: none
mipStart: shared
timeLimit: 5

report:
  contents: main
  timeShift: 0.1
