name: The evening ramp
case: rts24-solar
start: "17:00"
length: 90m
speed: 20
briefing: |
  The sun is going down as load climbs, and the units are scheduled to ramp for it. A front is moving in, and the forecast does
  not know when. Automatic responses are off.

  Watch the wind and the sun. As soon as they fail, switch AGC on, so that the running units and the battery make up for them.
events:
  - {at: "17:12", lose: solar, share: 90%}
  - {at: "17:41", lose: wind, share: 85%}
objectives:
  - {recover_within: 15m, weight: 4}
  - {control_error_at_most: 40, weight: 3}
  - {unserved_at_most: 0, weight: 2}
  - {overload_at_most: 10m, weight: 1}
