# Stories for "promtool test rules". Each lists all the alerts that fire, so a
# false alarm fails it too.
rule_files: [../prometheus/alerts.yaml]
tests:
  - name: a healthy cluster, whose leader and Redis restart
    interval: 1m
    input_series:
      - {series: 'up{job="archipel-coordinator", instance="a"}', values: 1x8 0 1x10}
      - {series: 'up{job="archipel-coordinator", instance="b"}', values: 1x20}
      - {series: 'archipel_leader{job="archipel-coordinator", instance="a"}', values: 1x8 stale 0x10}
      - {series: 'archipel_leader{job="archipel-coordinator", instance="b"}', values: 0x9 1x10}
      - {series: 'archipel_leader{job="archipel-worker"}', values: 0x20}
      - {series: 'archipel_members{job="archipel-coordinator", instance="a"}', values: 3x8 stale 3x10}
      - {series: 'archipel_members{job="archipel-coordinator", instance="b"}', values: 3x8 1 3x10}
      - {series: 'archipel_members{job="archipel-worker"}', values: 3x8 1 3x10}
      - {series: 'archipel_desk_unsaved{job="archipel-coordinator", instance="a"}', values: 0x7 1 stale 0x10}
      - {series: 'archipel_redis_full{job="archipel-worker"}', values: 0x20}
      - {series: 'archipel_redis_up{job="archipel-worker"}', values: 1x8 0 1x10}
      - {series: 'archipel_jobs_total{job="archipel-coordinator", result="done"}', values: 0+1x8 0+1x10}
      - {series: 'archipel_jobs_total{job="archipel-coordinator", result="failed"}', values: 3x8 0x10}
      - {series: 'archipel_migrants_total{job="archipel-worker", result="accepted"}', values: 0+9x20}
      - {series: 'archipel_lateness_seconds_count{job="archipel-coordinator"}', values: 0+1x8 0+1x10}
      - {series: 'archipel_lateness_seconds_bucket{job="archipel-coordinator", le="0.5"}', values: 0+1x8 0+1x10}
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS{alertstate="firing"}[20m])', eval_time: 19m, exp_samples: []}

  - name: the coordinators' pods are gone
    interval: 1m
    input_series:
      - {series: 'up{job="archipel-worker"}', values: 1x10}
    promql_expr_test:
      - expr: &firing count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples: &down [{labels: '{alertname="ArchipelCoordinatorDown"}', value: 1}]

  - name: no coordinator answers
    interval: 1m
    input_series:
      - {series: 'up{job="archipel-coordinator"}', values: 1x5 0x5}
    promql_expr_test:
      - {expr: *firing, eval_time: 10m, exp_samples: *down}

  - name: the standby is gone
    interval: 1m
    input_series:
      - &a {series: 'up{job="archipel-coordinator", instance="a"}', values: 1x10}
      - &aLeads {series: 'archipel_leader{job="archipel-coordinator", instance="a"}', values: 1x10}
    promql_expr_test:
      - {expr: *firing, eval_time: 10m, exp_samples: [{labels: '{alertname="ArchipelNoStandby"}', value: 1}]}

  - name: both coordinators stand by
    interval: 1m
    input_series:
      - *a
      - &b {series: 'up{job="archipel-coordinator", instance="b"}', values: 1x10}
      - {series: 'archipel_leader{job="archipel-coordinator", instance="a"}', values: 1x5 0x5}
      - &bStandsBy {series: 'archipel_leader{job="archipel-coordinator", instance="b"}', values: 0x10}
    promql_expr_test:
      - {expr: *firing, eval_time: 10m, exp_samples: [{labels: '{alertname="ArchipelNoLeader"}', value: 1}]}

  - name: both coordinators lead
    interval: 1m
    input_series:
      - *a
      - *b
      - *aLeads
      - {series: 'archipel_leader{job="archipel-coordinator", instance="b"}', values: 0x5 1x5}
    promql_expr_test:
      - {expr: *firing, eval_time: 10m, exp_samples: [{labels: '{alertname="ArchipelTwoLeaders"}', value: 1}]}

  - name: a coordinator with no lease runs beside the leader, and makes a job fail
    interval: 1m
    input_series:
      - *a
      - *b
      - *aLeads
      - {series: 'archipel_jobs_total{job="archipel-coordinator", result="failed"}', values: 0x5 1x5}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="ArchipelTwoLeaders"}', value: 1}
          - {labels: '{alertname="ArchipelJobsFailing"}', value: 1}

  - name: the leader is overloaded
    interval: 1m
    input_series:
      - *a
      - *b
      - *aLeads
      - *bStandsBy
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
      - *a
      - *b
      - *aLeads
      - *bStandsBy
      - {series: 'archipel_redis_up{job="archipel-worker"}', values: 0x10}
      - {series: 'archipel_members{job="archipel-coordinator", instance="a"}', values: 2x10}
      - {series: 'archipel_members{job="archipel-coordinator", instance="b"}', values: 2x10}
      - {series: 'archipel_members{job="archipel-worker"}', values: 1x10}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="ArchipelRedisDown"}', value: 1}
          - {labels: '{alertname="ArchipelNoWorkers"}', value: 1}
          - {labels: '{alertname="ArchipelClusterSplit"}', value: 1}

  - name: Redis refuses writes now and then, and the desk cannot be saved
    interval: 1m
    input_series:
      - *a
      - *b
      - *aLeads
      - *bStandsBy
      - {series: 'archipel_redis_full{job="archipel-coordinator", instance="a"}', values: 0x5 1 0 1 0 0}
      - {series: 'archipel_redis_full{job="archipel-worker"}', values: 0x6 1 0x2}
      - {series: 'archipel_desk_unsaved{job="archipel-coordinator", instance="a"}', values: 0x5 1x5}
      - {series: 'archipel_desk_unsaved{job="archipel-coordinator", instance="b"}', values: 0x10}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="ArchipelRedisFull"}', value: 1}
          - {labels: '{alertname="ArchipelDeskUnsaved"}', value: 1}

  - name: one node drops frames, and another migrants
    interval: 1m
    input_series:
      - *a
      - *b
      - *aLeads
      - *bStandsBy
      - {series: 'archipel_frames_dropped_total{job="archipel-coordinator"}', values: 0x5 1x5}
      - {series: 'archipel_migrants_total{job="archipel-worker", result="dropped"}', values: 0x5 1x5}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples: [{labels: '{alertname="ArchipelMessagesDropped"}', value: 2}]
