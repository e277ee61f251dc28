name: Six-bus system of Li and Shahidehpour (2005), Case 2-2
extends: six-bus-services
peak_mw: 256
energy_blocks: yes
assumptions:
  - The network, the reserve ramps and the quick-start capacities are assumed, as the built-in case six-bus-services lists them.
