name: Loss of the largest unit
case: rts24-summer
start: "09:00"
length: 1h
briefing: |
  It is a summer morning, load is rising, and the system is secure. G6 is the largest unit. Automatic responses are off:
  governors and relays still act, but nothing else will answer a disturbance unless you order it.

  If you lose generation, you have 15 minutes to bring ACE back to zero. Switch AGC on, or deploy reserve, and start G7, which is
  up within 10 minutes. Then look to the reserve, which is due back within 105 minutes. Start G1 and G3 too, though they come
  too late for this hour. Using reserve is no emergency, but once all that can start is committed and reserve is still short,
  declare EEA 1.
events:
  - {at: "09:06", trip: G6}
objectives:
  - {recover_within: 15m, weight: 4}
  - {control_error_at_most: 60, weight: 2}
  - {unserved_at_most: 0, weight: 2}
  - {alert_late_at_most: 10m, weight: 2}
