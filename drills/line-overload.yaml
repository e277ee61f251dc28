name: An overload that cascades
case: rts24-summer
start: "13:00"
length: 1h
briefing: |
  It is hot and still. The cheapest power comes from G10 and G11, and leaves their corner of the grid on two lines, L25 and
  L27. Automatic responses are off.

  A line that stays well above its limit trips, and what is left must then carry more. If a line overloads, hold the units
  behind it lower, and deploy reserve to make up for them. "What if" shows which moves help.
events:
  - {at: "13:06", trip: L25}
  - {when: loading L27 > 80, after: 4m, derate: L27, to_mw: 365}
objectives:
  - {overload_at_most: 22m, weight: 2}
  - {relays_at_most: 0, weight: 4}
  - {unserved_at_most: 0, weight: 2}
  - {control_error_at_most: 40, weight: 2}
