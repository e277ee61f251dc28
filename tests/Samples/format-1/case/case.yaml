format: 1
name: Three buses (synthetic)
peak_mw: 200
date: 2021-06-01
time_zone: America/Los_Angeles
hours: 4
load_shed_cost: 4000
interconnection_mw_per_hz: 500
under_frequency:
  - {below_hz: 0.7, share: 0.2}
assumptions:
  - Every figure is synthetic.
