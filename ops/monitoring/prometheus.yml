# For docker-compose.yml, whose DNS gives every instance of a service.
# Elsewhere, list each process's --metrics-port under static_configs, in a job of this name.
global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: affectstream
    dns_sd_configs:
      - names: [features, classify, store, monitor]
        type: A
        port: 9464
        refresh_interval: 10s
