format: 1
name: Arctic town (synthetic)
voltage_kv: 4.16
reference_voltage_pu: 1.02
min_voltage_pu: 0.95
max_voltage_pu: 1.05
interest_rate: 0.1
ramp_seconds: 120
hold_seconds: 3600
assumptions:
  - The feeder, the pipes, the loads and the sun are synthetic, and describe no real town.
  - The candidate nodes, the engines' sizes, prices, efficiencies, limits, ramps and heat recovery, and the prices of batteries, photovoltaics, boilers and electric chillers are those of Mashayekh et al. (2018), Tables I and II.
  - Everything else is assumed, among it the fuel, the lives, the interest, the battery's rates, the other efficiencies and the cost of curtailment.
