name: An overload that cascades
case: rts24-summer
line_scale: 0.8
start: "13:00"
length: 1h
briefing: |
  It is hot and still, so lines are rated a fifth lower than usual, and cheap power flows from the north-west toward the
  load. Automatic responses are off.

  A line that stays above its emergency rating trips, and the next one then carries more. If a line overloads, hold units
  behind it lower and raise units beyond it. Use "What if" to see which ones help.
events:
  - {at: "13:06", trip: L7}
  - {when: loading L23 > 100, after: 4m, derate: L23, to_mw: 330}
objectives:
  - {overload_at_most: 25m, weight: 4}
  - {relays_at_most: 0, weight: 3}
  - {unserved_at_most: 0, weight: 2}
  - {control_error_at_most: 40, weight: 1}
