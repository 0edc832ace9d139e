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

      - alert: ArchipelNoLeader
        expr: max(archipel_leader{job="archipel-coordinator"}) == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "Every coordinator that answers stands by."}

      - alert: ArchipelTwoLeaders # a version with no lease lacks the metric, and always leads
        expr: count(up{job="archipel-coordinator"} == 1 unless archipel_leader{job="archipel-coordinator"} == 0) > 1
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "Several coordinators lead, so clients see different jobs and incidents."}

      - alert: ArchipelNoStandby # remove it if you run one coordinator
        expr: sum(up{job="archipel-coordinator"}) == 1
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "Only one coordinator answers, so none could take over."}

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

      - alert: ArchipelRedisFull # the metric is 1 for only a few seconds after each refusal
        expr: max(max_over_time(archipel_redis_full{job=~"archipel-(coordinator|worker)"}[10m])) == 1
        labels: {severity: warning}
        annotations: {summary: "Redis refused a write for want of room."}

      - alert: ArchipelDeskUnsaved
        expr: archipel_desk_unsaved{job="archipel-coordinator"} == 1
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "Changes to networks or incidents are only in the leader's memory."}

      - alert: ArchipelNoWorkers
        expr: max(archipel_members{job="archipel-coordinator"}) <= count(archipel_members{job="archipel-coordinator"})
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "The coordinators see no worker."}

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
