# Scrapes a tagd on this machine, and loads the alert rules beside this file.
rule_files:
  - alerts.yml

scrape_configs:
  - job_name: tagd
    scrape_interval: 30s
    static_configs:
      - targets: ["127.0.0.1:9477"]
