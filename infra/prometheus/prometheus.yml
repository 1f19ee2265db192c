global:
  scrape_interval: 10s
  evaluation_interval: 10s

rule_files: [alerts.yml]

scrape_configs:
  # Compose answers a service's name with the addresses of all its containers, so --scale needs no change here.
  - job_name: batchsolver
    dns_sd_configs:
      - names: [worker, dashboard]
        type: A
        port: 9464
        refresh_interval: 10s
