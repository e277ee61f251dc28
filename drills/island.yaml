name: An island goes dark
case: rts24-summer
start: "10:00"
length: 1h
briefing: |
  Bus 7 hangs on one line, L11, and its unit cannot run as low as its load. There are storms near the line. Automatic responses
  are off, so a line that has been cleared is not reclosed for you, and load does not come back by itself.

  Switch AGC on to keep the rest of the grid in balance. Close the line as soon as it is cleared, and then restore the load.
events:
  - {at: "10:06", trip: L11, for: 12m}
objectives:
  - {shed_at_end_at_most: 0, weight: 4}
  - {unserved_at_most: 50, weight: 3}
  - {recover_within: 15m, weight: 2}
  - {overload_at_most: 5m, weight: 1}
