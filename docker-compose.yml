services:
  # Secrets are taken at the first start only, so that start must not have the placeholders of .env.example.
  secrets:
    image: influxdb:2.9.1
    network_mode: none
    environment:
      INFLUX_TOKEN: ${INFLUX_TOKEN}
      INFLUX_PASSWORD: ${INFLUX_PASSWORD}
      GRAFANA_PASSWORD: ${GRAFANA_PASSWORD}
    entrypoint: ["sh", "/check-secrets.sh"]
    volumes:
      - ./dashboards/check-secrets.sh:/check-secrets.sh:ro

  influxdb:
    image: influxdb:2.9.1
    depends_on:
      secrets:
        condition: service_completed_successfully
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
      # An update that fails, as it does without a network, unloads the InfluxDB plugin that the image carries.
      GF_PLUGINS_PREINSTALL_DISABLED: "true"
      GF_PLUGINS_PREINSTALL_AUTO_UPDATE: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/gridops/dashboards/replay.json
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

  # California's record day in 24 minutes, over and over. Made-up events fire each alert in the first three.
  demo:
    build: .
    restart: unless-stopped
    depends_on:
      influxdb:
        condition: service_healthy
    environment:
      INFLUX_TOKEN: ${INFLUX_TOKEN}
    command: >-
      replay 2022-09-06 --speed 60 --influx http://influxdb:8086 --out demo --force
      --derate "Path 15=100@00:10+20m" --derate "Path 26=100@00:10+20m" --derate "Path 26=100@00:55+25m"
      --trip "Diablo Canyon@01:30+1h" --trip Northwest@01:30+1h --trip Southwest@01:30+1h --load-step 6000@01:30+45m
    healthcheck:
      test: ["CMD", "test", "-f", "demo/published.json"]
      interval: 10s
      retries: 30

volumes:
  influxdb-data:
  influxdb-config:
  grafana-data:
