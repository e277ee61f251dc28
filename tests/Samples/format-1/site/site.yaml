format: 1
name: Three nodes (synthetic)
voltage_kv: 4.16
interest_rate: 0.05
