#!/bin/sh
# Refuses a secret that is a placeholder of .env.example, or too short for InfluxDB.
for name in INFLUX_TOKEN INFLUX_PASSWORD GRAFANA_PASSWORD; do
  value=$(printenv "$name")
  if [ "${#value}" -lt 8 ] || [ "${value#replace-this}" != "$value" ]; then
    echo ".env: $name is a placeholder, or has fewer than 8 characters. Give it a secret of your own." >&2
    exit 1
  fi
done
