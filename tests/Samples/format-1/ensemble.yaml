format: 1
case: case
options: --gap 1%
dates: [2021-06-01]
seeds: 3
vary:
  - --reserves fixed
  - --peak 220
