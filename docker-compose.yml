services:
  influxdb:
    image: influxdb:2.9.1
    environment:
      DOCKER_INFLUXDB_INIT_MODE: setup
      DOCKER_INFLUXDB_INIT_ORG: gridops
      DOCKER_INFLUXDB_INIT_BUCKET: gridops
      DOCKER_INFLUXDB_INIT_USERNAME: admin
      DOCKER_INFLUXDB_INIT_PASSWORD: ${INFLUX_PASSWORD:?copy .env.example to .env and fill it in}
      DOCKER_INFLUXDB_INIT_ADMIN_TOKEN: ${INFLUX_TOKEN:?copy .env.example to .env and fill it in}
      INFLUXD_REPORTING_DISABLED: "true"
    ports:
      - "127.0.0.1:8086:8086"
    volumes:
      - influxdb-data:/var/lib/influxdb2
      - influxdb-config:/etc/influxdb2
    healthcheck:
      test: ["CMD", "influx", "ping", "--host", "http://localhost:8086"]
      interval: 5s
      retries: 20

  grafana:
    image: grafana/grafana:13.2.3
    depends_on:
      influxdb:
        condition: service_healthy
    environment:
      INFLUX_TOKEN: ${INFLUX_TOKEN}
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?copy .env.example to .env and fill it in}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/gridops/dashboards/overview.json
    ports:
      - "127.0.0.1:3000:3000"
    volumes:
      - grafana-data:/var/lib/grafana
      - ./dashboards/provisioning:/etc/grafana/provisioning:ro
      - ./dashboards:/etc/gridops/dashboards:ro
    healthcheck:
      test: ["CMD", "wget", "-q", "--spider", "http://localhost:3000/api/health"]
      interval: 5s
      retries: 20

  # A day in 24 minutes, with something to see in the first three.
  demo:
    build: .
    depends_on:
      influxdb:
        condition: service_healthy
    environment:
      INFLUX_TOKEN: ${INFLUX_TOKEN}
    command: >-
      run rts24 --forecast recorded --speed 60 --gap 0.1% --influx http://influxdb:8086 --out demo --force
      --trip G10@02:00+2h --trip L23@08:00+1h --trip L11@12:00+45m --trip G6@18:05+3h
    healthcheck:
      test: ["CMD", "test", "-f", "demo/published.json"]
      interval: 10s
      retries: 30

volumes:
  influxdb-data:
  influxdb-config:
  grafana-data:
