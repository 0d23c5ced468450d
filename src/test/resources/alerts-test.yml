rule_files:
  - ../../../config/alerts.yml

tests:
  - interval: 1m
    input_series:
      - {series: 'tagd_root_online{root="/photos"}', values: "1x9 0x90"}
      - {series: tagd_reconcile_last_success_timestamp_seconds, values: "600x100"}
      - {series: process_start_time_seconds, values: "0x100"}
      - {series: tagd_failing_writes, values: "0x9 2x90"}
      - {series: tagd_brake_on, values: "0x20 1x80"}
      - {series: tagd_doubts, values: "0x9 3x90"}
      - {series: tagd_stalled_volumes, values: "0x20 1x80"}
      - {series: tagd_config_ok, values: "1x9 0x90"}
      - {series: 'tagd_hub_connected{instance="down"}', values: "1x9 0x90"}
      - {series: tagd_hub_connected, values: "1x100"}
      - {series: tagd_hub_outbox, values: "0x9 5x90"}
      - {series: tagd_hub_last_sync_timestamp_seconds, values: "600x100"}
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 20m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 90m
        exp_samples:
          - {labels: '{alertname="TagdRootOffline"}', value: 1}
          - {labels: '{alertname="TagdReconcileStale"}', value: 1}
          - {labels: '{alertname="TagdWritesFailing"}', value: 1}
          - {labels: '{alertname="TagdBrakeOn"}', value: 1}
          - {labels: '{alertname="TagdVolumeStalled"}', value: 1}
          - {labels: '{alertname="TagdConfigBroken"}', value: 1}
          - {labels: '{alertname="TagdDoubts"}', value: 1}
          - {labels: '{alertname="TagdHubUnreachable"}', value: 1}
          - {labels: '{alertname="TagdHubBacklog"}', value: 1}
          - {labels: '{alertname="TagdHubSyncStale"}', value: 1}
