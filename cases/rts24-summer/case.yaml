name: IEEE RTS 24-bus on a summer day
extends: rts24
peak_mw: 2300
date: 2021-07-15
time_zone: America/Los_Angeles
assumptions:
  - The load profile is synthetic, unless --load replaces it.
