# These expect the labels job="archipel-coordinator" and job="archipel-worker".
# docs/operating.md says what to do about each alert.
groups:
  - name: archipel
    rules:
      - alert: ArchipelCoordinatorDown
        expr: absent(up{job="archipel-coordinator"} == 1)
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "No coordinator answers, so no plan can be made."}

      - alert: ArchipelTwoCoordinators
        expr: sum(up{job="archipel-coordinator"}) > 1
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "Several coordinators run, and may delete each other's jobs."}

      - alert: ArchipelJobsFailing
        expr: increase(archipel_jobs_total{job="archipel-coordinator", result="failed"}[10m]) > 0
        labels: {severity: critical}
        annotations: {summary: "A job ended with no plan."}

      - alert: ArchipelJobsRefused
        expr: increase(archipel_jobs_total{job="archipel-coordinator", result="refused"}[10m]) > 0
        labels: {severity: warning}
        annotations: {summary: "A job was refused, because too many were live."}

      - alert: ArchipelPlansLate
        expr: |
          increase(archipel_lateness_seconds_count{job="archipel-coordinator"}[10m])
            > ignoring(le) increase(archipel_lateness_seconds_bucket{job="archipel-coordinator", le="0.5"}[10m])
        labels: {severity: warning}
        annotations: {summary: "A plan came more than half a second after its time limit."}

      - alert: ArchipelRedisDown
        expr: archipel_redis_up{job=~"archipel-(coordinator|worker)"} == 0
        for: 1m
        labels: {severity: warning}
        annotations: {summary: "A node cannot use Redis, so it shares no work."}

      - alert: ArchipelNoWorkers
        expr: archipel_members{job="archipel-coordinator"} < 2
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "The coordinator sees no worker."}

      - alert: ArchipelClusterSplit
        expr: min(archipel_members{job=~"archipel-(coordinator|worker)"}) < count(archipel_members{job=~"archipel-(coordinator|worker)"})
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "Some nodes do not see all the others."}

      - alert: ArchipelMessagesDropped
        expr: |
          increase(archipel_frames_dropped_total[10m]) > 0
            or ignoring(result) increase(archipel_migrants_total{result="dropped"}[10m]) > 0
        labels: {severity: warning}
        annotations: {summary: "A node received corrupt, foreign or falsely scored messages."}
