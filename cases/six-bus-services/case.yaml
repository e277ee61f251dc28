name: Six-bus system of Li and Shahidehpour (2005), Case 2-1
peak_mw: 256
energy_blocks: yes
assumptions:
  - The units, the hourly load, the requirements and the offers are the paper's. Everything below is assumed.
  - The lines' reactances and limits, and the buses of the units and the load, are those of Hao et al.'s six-bus grid.
  - Lines have no resistance or charging, load has 0.29 Mvar for each MW, and voltages are from 0.95 to 1.05.
  - Reserve ramps are 2, 1.5 and 0.5 MW a minute, and each unit offers at most 5 MW of regulation each way.
  - G3 gives 10 MW from standstill in 10 minutes, and 20 in 30. Units step to and from their minimum.
