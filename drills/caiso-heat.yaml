name: A September evening in California
case: caiso
day: 2022-09-06
start: "17:00"
length: 150m
speed: 30
briefing: |
  It is 6 September 2022, the day of CAISO's highest load. Load, solar and wind are as recorded; what goes wrong is made up.
  Every gas plant is running, the sun is going down, and the whole West is short. Automatic responses are off.

  Switch AGC on, and schedule all that the Northwest can send. When no resource is left and reserve is nearing its need,
  declare EEA 1, and call both blocks of demand response and the emergency purchase, which take 30 minutes. That is EEA 2.
  If reserve still falls toward the spinning minimum of about 1,250 MW, declare EEA 3, and shed load to stay near it.
events:
  - {at: "17:10", derate: Northwest, to_mw: 3600}
  - {at: "18:35", load_step: 800}
  - {at: "18:50", load_step: 800}
  - {at: "19:06", load_step: 600}
objectives:
  - {reserve_above: 900, weight: 3}
  - {alert_late_at_most: 20m, weight: 3}
  - {control_error_at_most: 150, weight: 2}
  - {unserved_at_most: 900, weight: 2}
