name: An overload that cascades
case: rts24-summer
start: "13:00"
length: 1h
briefing: |
  It is hot and still. The cheapest power comes from G10 and G11, and leaves their corner of the grid on two lines, L25 and L27.
  Automatic responses are off.

  A line that stays above its emergency rating trips, and opening the last line out of that corner splits the grid. If one
  overloads, hold G10 and G11 at about 260 MW each, and switch AGC on so that the others make up for them. They ramp slowly, so
  do not wait. Add the three actions to a plan, and "What if" shows them together. What you hold back no longer counts as reserve.
events:
  - {at: "13:06", trip: L25}
  - {when: loading L27 > 80, after: 4m, derate: L27, to_mw: 365}
objectives:
  - {overload_at_most: 22m, weight: 2}
  - {relays_at_most: 0, weight: 4}
  - {unserved_at_most: 0, weight: 2}
  - {control_error_at_most: 40, weight: 2}
