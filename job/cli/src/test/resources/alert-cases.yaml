# For promtool test rules. Each value of a series stands for one minute.
rule_files: [../../../../../deploy/alerts.yaml]
tests:
  - name: a commit that was lost before the first scrape, and another two hours later
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_admatch_lostCommits
        values: 1x119 2x120
      - series: flink_taskmanager_job_task_operator_admatch_unconfirmedCommits
        values: 1x119 2x120
    promql_expr_test:
      - &both
        expr: count(ALERTS{alertname=~"Admatch(Lost|Unconfirmed)Commit", alertstate="firing"})
        eval_time: 5m
        exp_samples: [{labels: "{}", value: 2}]
      - {<<: *both, eval_time: 70m, exp_samples: []}
      - {<<: *both, eval_time: 125m}
      - {<<: *both, eval_time: 190m, exp_samples: []}
  - name: a task that lost a commit and then restarted
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_admatch_lostCommits{task_attempt_num="0"}
        values: 1x2 stale
      - series: flink_taskmanager_job_task_operator_admatch_lostCommits{task_attempt_num="1"}
        values: _x3 0x100
    promql_expr_test:
      - {<<: *both, eval_time: 30m, exp_samples: [{labels: "{}", value: 1}]}
      - {<<: *both, eval_time: 70m, exp_samples: []}
  - name: committed output that stands still for ten minutes
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_admatch_committedOutputStalledSeconds
        values: 0+60x10 3x10
    promql_expr_test:
      - &stalled
        expr: count(ALERTS{alertname="AdmatchCommittedOutputStalled", alertstate="firing"})
        eval_time: 7m
        exp_samples: [{labels: "{}", value: 1}]
      - {<<: *stalled, eval_time: 4m, exp_samples: []}
      - {<<: *stalled, eval_time: 12m, exp_samples: []}
  - name: beacons that stop after an hour, and a job that never had any
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_admatch_assignments
        values: 0+100x200
      - series: flink_taskmanager_job_task_operator_admatch_reason_beacons{reason="CONFIRMED"}
        values: 0x70 80+80x59 4800x70
      - series: flink_taskmanager_job_task_operator_admatch_ordersNotShown
        values: 0x130 3x70
    promql_expr_test:
      - &unshown
        expr: count(ALERTS{alertname=~"Admatch(FewAdsShown|OrdersNotShown)", alertstate="firing"})
        eval_time: 190m
        exp_samples: [{labels: "{}", value: 2}]
      - {<<: *unshown, eval_time: 69m, exp_samples: []}
      - {<<: *unshown, eval_time: 125m, exp_samples: []}
