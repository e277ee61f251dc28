apiVersion: 1
providers:
  - name: GridOps
    folder: GridOps
    type: file
    options:
      path: /etc/gridops/dashboards
