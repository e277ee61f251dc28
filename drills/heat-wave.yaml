name: Heat wave
case: rts24-summer
peak_mw: 2750
start: "15:30"
length: 2h
speed: 20
briefing: |
  It is the third day of a heat wave, the peak is still to come, and the neighbours have nothing to spare. Only G1 and G7 are left
  to start. Automatic responses are off.

  Switch AGC on. When reserve runs short, start G1 and G7 and declare EEA 1. If you then lose capacity too, the reserve cannot
  be held, which is EEA 3. Leaning on the interconnection is not an answer: once the units cannot make up ACE, shed as much
  load as you must and no more, and restore it when the units are back. Stand down to EEA 1 half an hour after that.
events:
  - {at: "15:42", load_step: 100, for: 70m}
  - {when: load_mw > 2800, after: 10m, derate: G6, to_mw: 330, for: 45m}
  - {at: "16:14", trip: G11, for: 20m}
objectives:
  - {recover_within: 15m, weight: 3}
  - {control_error_at_most: 80, weight: 2}
  - {alert_late_at_most: 15m, weight: 2}
  - {unserved_at_most: 250, weight: 2}
  - {shed_at_end_at_most: 0, weight: 1}
