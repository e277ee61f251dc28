format: 1
name: The coal unit trips (synthetic)
case: case
start: "00:10"
length: 40m
speed: 20
automatic: no
briefing: Keep the load served.
events:
  - {at: "00:12", trip: coal, for: 30m}
  - {when: frequency_hz < 59.95, after: 2m, derate: AC, to_mw: 120}
objectives:
  - {recover_within: 15m, weight: 3}
  - unserved_at_most: 0
