name: IEEE RTS-79 with wind, sun and batteries
peak_mw: 2850
date: 2018-01-01
time_zone: Etc/GMT+8
energy_blocks: yes
preventive_lines: yes
assumptions:
  - The 32 units, their failure rates and the load year are those of the IEEE Reliability Test System (1979). The year starts on a Monday.
  - The network, the units' limits and their costs are those of PGLib-OPF's case24_ieee_rts.
  - Ramps, minimum times and CO2 rates are RTS-GMLC's, by unit type. The 100 and 197 MW oil units take those of its 155 MW steam unit, with oil's CO2.
  - The places and sizes of the wind, solar and batteries are those of Jain et al. The wind and the sun are synthetic, with that paper's mean outputs, and the same at every plant.
  - Batteries are 90% efficient each way, and keep a fifth of their energy. Hydro has no limit on its energy.
  - A thermal unit gives its minimum in its first and last hour up. All but the small and the 100 MW oil units are on at first.
