name: IEEE RTS 24-bus with solar, wind and a battery
extends: rts24
peak_mw: 2500
date: 2019-04-16
time_zone: America/Los_Angeles
assumptions:
  - The solar plants, the wind farm and the battery are synthetic, and so are their profiles unless --renewables replaces them.
