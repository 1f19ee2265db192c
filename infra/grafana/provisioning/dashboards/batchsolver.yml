apiVersion: 1
providers:
  - name: batchsolver
    folder: BatchSolver
    type: file
    options:
      path: /etc/grafana/dashboards
