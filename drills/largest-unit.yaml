name: Loss of the largest unit
case: rts24-summer
start: "09:00"
length: 1h
briefing: |
  It is a summer morning, load is rising, and the system is secure. Automatic responses are off: governors and relays
  still act, but nothing else will answer a disturbance unless you order it.

  If you lose generation, you have 15 minutes to bring the area control error back to zero. Deploy reserve, start what can
  start in time, and declare the alert level that is due.
events:
  - {at: "09:06", trip: G10}
objectives:
  - {recover_within: 15m, weight: 4}
  - {control_error_at_most: 60, weight: 2}
  - {unserved_at_most: 0, weight: 2}
  - {alert_late_at_most: 10m, weight: 2}
