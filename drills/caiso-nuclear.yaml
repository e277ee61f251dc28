name: Diablo Canyon and Path 15
case: caiso
day: 2023-04-23
start: "19:00"
length: 1h
briefing: |
  It is the evening of 23 April 2023. Load, solar and wind are as recorded; what goes wrong is made up. A unit of Diablo Canyon
  is the most severe single contingency. Power flows north on Path 15 and on to the Northwest, and a fire is burning near the
  path. Automatic responses are off.

  If you lose a unit, switch AGC on: ACE must be back within 15 minutes. AGC does not look at the paths. If Path 15 is over its
  limit, you have 30 minutes: stop the exports by scheduling the Northwest at 300 MW of import, and AGC lowers the south. There
  is plenty of reserve, so no alert is due.
events:
  - {at: "19:06", trip: Diablo Canyon 1}
  - {at: "19:14", derate: Path 15, to_mw: 1500}
objectives:
  - {recover_within: 15m, weight: 3}
  - {overload_at_most: 30m, weight: 3}
  - {unserved_at_most: 0, weight: 2}
  - {control_error_at_most: 150, weight: 2}
