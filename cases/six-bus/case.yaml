name: Six-bus system of Hao et al. (2022)
peak_mw: 216
energy_blocks: yes
assumptions:
  - The grid, the units, the load, the wind, the store and their ranges are those of Hao, Su and Lei (2022), tables 1 to 4, 14 and 15.
  - Every unit is off at first, and steps to and from its minimum. There are no ramp limits, no reserves and no outages.
