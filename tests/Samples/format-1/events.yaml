format: 1
events:
  - {at: "01:05", trip: gas, for: 45m}
  - {at: "02:10", lose: wind, share: 80%, for: 1h}
  - {at: "02:30", load_step: 12.5, bus: C, for: 30m}
  - {at: "03:00", derate: AB, to_mw: 90}
