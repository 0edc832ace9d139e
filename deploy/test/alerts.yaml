# Stories for "promtool test rules". Each lists all the alerts that fire, so a
# false alarm fails it too.
rule_files: [../prometheus/alerts.yaml]
tests:
  - name: a healthy cluster, whose coordinator and Redis restart
    interval: 1m
    input_series:
      - {series: 'up{job="archipel-coordinator"}', values: 1x8 0 1x10}
      - {series: 'archipel_members{job="archipel-coordinator"}', values: 2x8 1 2x10}
      - {series: 'archipel_members{job="archipel-worker"}', values: 2x8 1 2x10}
      - {series: 'archipel_redis_up{job="archipel-worker"}', values: 1x8 0 1x10}
      - {series: 'archipel_jobs_total{job="archipel-coordinator", result="done"}', values: 0+1x8 0+1x10}
      - {series: 'archipel_jobs_total{job="archipel-coordinator", result="failed"}', values: 3x8 0x10}
      - {series: 'archipel_migrants_total{job="archipel-worker", result="accepted"}', values: 0+9x20}
      - {series: 'archipel_lateness_seconds_count{job="archipel-coordinator"}', values: 0+1x8 0+1x10}
      - {series: 'archipel_lateness_seconds_bucket{job="archipel-coordinator", le="0.5"}', values: 0+1x8 0+1x10}
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS{alertstate="firing"}[20m])', eval_time: 19m, exp_samples: []}

  - name: the coordinator's pod is gone
    interval: 1m
    input_series:
      - {series: 'up{job="archipel-worker"}', values: 1x10}
    promql_expr_test:
      - expr: &firing count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples: &down [{labels: '{alertname="ArchipelCoordinatorDown"}', value: 1}]

  - name: the coordinator does not answer
    interval: 1m
    input_series:
      - {series: 'up{job="archipel-coordinator"}', values: 1x5 0x5}
    promql_expr_test:
      - {expr: *firing, eval_time: 10m, exp_samples: *down}

  - name: a second coordinator makes a job fail
    interval: 1m
    input_series:
      - &up {series: 'up{job="archipel-coordinator"}', values: 1x10}
      - {series: 'up{job="archipel-coordinator", instance="second"}', values: 1x10}
      - {series: 'archipel_jobs_total{job="archipel-coordinator", result="failed"}', values: 0x5 1x5}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="ArchipelTwoCoordinators"}', value: 1}
          - {labels: '{alertname="ArchipelJobsFailing"}', value: 1}

  - name: the coordinator is overloaded
    interval: 1m
    input_series:
      - *up
      - {series: 'archipel_jobs_total{job="archipel-coordinator", result="refused"}', values: 0x5 1x5}
      - {series: 'archipel_lateness_seconds_count{job="archipel-coordinator"}', values: 0+1x10}
      - {series: 'archipel_lateness_seconds_bucket{job="archipel-coordinator", le="0.5"}', values: 0+1x5 5+1x4}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="ArchipelJobsRefused"}', value: 1}
          - {labels: '{alertname="ArchipelPlansLate"}', value: 1}

  - name: the only worker has the wrong secrets
    interval: 1m
    input_series:
      - *up
      - {series: 'archipel_redis_up{job="archipel-worker"}', values: 0x10}
      - {series: 'archipel_members{job="archipel-coordinator"}', values: 1x10}
      - {series: 'archipel_members{job="archipel-worker"}', values: 1x10}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="ArchipelRedisDown"}', value: 1}
          - {labels: '{alertname="ArchipelNoWorkers"}', value: 1}
          - {labels: '{alertname="ArchipelClusterSplit"}', value: 1}

  - name: one node drops frames, and another migrants
    interval: 1m
    input_series:
      - *up
      - {series: 'archipel_frames_dropped_total{job="archipel-coordinator"}', values: 0x5 1x5}
      - {series: 'archipel_migrants_total{job="archipel-worker", result="dropped"}', values: 0x5 1x5}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples: [{labels: '{alertname="ArchipelMessagesDropped"}', value: 2}]
