# Prometheus alert rules. docs/operations.md says what to do about each.
groups:
  - name: admatch
    rules:
      - alert: AdmatchDown
        expr: absent(flink_taskmanager_job_task_operator_admatch_impressions)
        for: 3m
        labels: {severity: page}
        annotations:
          summary: admatch is not running. Output may be lost once the transaction timeout has passed.
      - alert: AdmatchNotCheckpointing
        expr: changes(flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="admatch"}[4m]) == 0
        for: 1m
        labels: {severity: page}
        annotations:
          summary: No checkpoint has completed for 5 minutes, so no decision has been committed.
      - alert: AdmatchCommittedOutputStalled
        expr: max(flink_taskmanager_job_task_operator_admatch_committedOutputStalledSeconds) > 300
        labels: {severity: page}
        annotations:
          summary: For 5 minutes, an open transaction has hidden the job's output from billing.
      # The two commit alerts fire for an hour after their counter rises. A counter rises mostly at a
      # task's start, before its first scrape, which increase() would not see.
      - alert: AdmatchLostCommit
        expr: |
          max_over_time(flink_taskmanager_job_task_operator_admatch_lostCommits[1h]) > 0
            unless max_over_time(flink_taskmanager_job_task_operator_admatch_lostCommits[1h])
              <= flink_taskmanager_job_task_operator_admatch_lostCommits offset 1h
        labels: {severity: page}
        annotations:
          summary: A transaction was aborted, so its output is missing. Repair it before billing.
      - alert: AdmatchUnconfirmedCommit
        expr: |
          max_over_time(flink_taskmanager_job_task_operator_admatch_unconfirmedCommits[1h]) > 0
            unless max_over_time(flink_taskmanager_job_task_operator_admatch_unconfirmedCommits[1h])
              <= flink_taskmanager_job_task_operator_admatch_unconfirmedCommits offset 1h
        labels: {severity: warning}
        annotations:
          summary: Nothing shows how a restored transaction ended. After a crash, check for gaps.
      - alert: AdmatchRestarting
        expr: increase(flink_jobmanager_job_numRestarts{job_name="admatch"}[15m]) > 2
        labels: {severity: page}
        annotations:
          summary: admatch keeps restarting.
      - alert: AdmatchFallingBehind
        expr: |
          sum(flink_taskmanager_job_task_operator_pendingRecords{job_name="admatch"})
            > 1000 + 60 * sum(rate(flink_taskmanager_job_task_operator_admatch_impressions[5m]))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: More than a minute's work is waiting in Kafka.
      - alert: AdmatchRejecting
        expr: |
          sum by (reason) (rate(flink_taskmanager_job_task_operator_admatch_reason_rejections[10m]))
            > 0.01 * scalar(sum(rate(flink_taskmanager_job_task_operator_admatch_impressions[10m])))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Over 1% of the traffic is rejected as {{ $labels.reason }}."
      - alert: AdmatchBadRosterUpdate
        expr: |
          sum(increase(flink_taskmanager_job_task_operator_admatch_reason_rejections{
            operator_name=~"validate.advertisers"}[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A roster update was rejected, so the old terms are still in force.
      - alert: AdmatchPassingTraffic
        expr: |
          sum by (reason) (rate(flink_taskmanager_job_task_operator_admatch_reason_passes{
            reason=~"LATE|NO_ADVERTISERS"}[10m]))
            > 0.1 * scalar(sum(rate(flink_taskmanager_job_task_operator_admatch_impressions[10m])))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Over 10% of the traffic passes as {{ $labels.reason }}."
      - alert: AdmatchLowValue
        expr: |
          sum(flink_taskmanager_job_task_operator_admatch_value)
            + sum(flink_taskmanager_job_task_operator_admatch_exchangeValue)
            < 0.5 * sum(flink_taskmanager_job_task_operator_admatch_optimum)
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: The open periods earn less than half of their optimum. Check for paused orders.
      - alert: AdmatchLowLift
        expr: |
          (sum(flink_taskmanager_job_task_operator_admatch_value)
            + sum(flink_taskmanager_job_task_operator_admatch_exchangeValue)
            - sum(flink_taskmanager_job_task_operator_admatch_exchangeOnly))
          / (sum(flink_taskmanager_job_task_operator_admatch_optimum)
            - (sum(flink_taskmanager_job_task_operator_admatch_exchangeOnly) > 0)) < 0.7
        # The planned policy holds slots back, so its lift is low in the first half of a period.
        for: 18h
        labels: {severity: warning}
        annotations:
          summary: For 18 hours, the contracts have added under 70% of what they could to the exchange.
      - alert: AdmatchReservationsAtRisk
        expr: sum(flink_taskmanager_job_task_operator_admatch_reservationsAtRisk) > 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "Reservations that are expected to end below their goal: {{ $value }}."
      - alert: AdmatchFewAdsShown
        # A job without --confirm-within never confirms an ad, and so never sets this off.
        expr: >-
          sum(rate(flink_taskmanager_job_task_operator_admatch_reason_beacons{reason="CONFIRMED"}[30m]))
          / sum(rate(flink_taskmanager_job_task_operator_admatch_assignments[30m])) < 0.5
          and sum(flink_taskmanager_job_task_operator_admatch_reason_beacons{reason="CONFIRMED"}) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "Beacons confirm only {{ $value | humanizePercentage }} of the assignments."
      - alert: AdmatchOrdersNotShown
        expr: sum(flink_taskmanager_job_task_operator_admatch_ordersNotShown) > 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: "Orders that are held back, because no beacons come for their ads: {{ $value }}."
