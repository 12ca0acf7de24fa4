# yaml-language-server: $schema=../../config.schema.json
# Where does lifted's lead over H come from? Both get our aids, one more at a time. No tuning has seen these seeds.
name: ingredients

instances:
  - { class: dense, generate: { family: integer, integers: 10, upper: 20, seeds: 531..535 } }
  - { class: sparse, generate: { family: integer, integers: 14, upper: 20, density: 0.15, seeds: 536..540 } }
  - { class: convex, generate: { family: integer, integers: 4, upper: 20, convexity: 1, seeds: 541..545 } }
  - { class: equations, generate: { family: equality, integers: 9, upper: 20, seeds: 546..550 } }
  - { class: continuous, generate: { family: mixed, integers: 8, continuous: 4, seeds: 551..555 } }

strategies: [H, lifted]
cuts: all
timeLimit: 10
matrices:
  - { mipStart: false, roundBounds: false, tuning: false, shrink: false }
  - { mipStart: shared, roundBounds: false, tuning: false, shrink: false }
  - { mipStart: shared, roundBounds: true, tuning: false, shrink: false }
  - { mipStart: shared, roundBounds: true, tuning: true, shrink: false }
  - { mipStart: shared, roundBounds: true, tuning: true, shrink: true }
  # Is it lifted's model or its cuts? H gets those cuts too.
  - { strategies: H, cuts: [[all, box-triangle, odd-cycle, tangent, psd]], cutMode: separate }

report:
  contents: main
  timeShift: 0.1
