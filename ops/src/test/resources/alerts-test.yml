rule_files: [../../../monitoring/alerts.yml]

tests:
  - name: a stage that dies is reported after 30 s, and one that runs is not
    interval: 1m
    input_series:
      - {series: 'affect_stage_instances{stage="features"}', values: 1 1 0 0 0}
      - {series: 'affect_stage_instances{stage="store"}', values: 1 1 1 1 1}
    alert_rule_test:
      - {eval_time: 2m, alertname: AffectStageDown}
      - eval_time: 3m
        alertname: AffectStageDown
        exp_alerts:
          - exp_labels: {stage: features, severity: critical}
            exp_annotations: {summary: No instance of the features stage is running.}

  - name: the first dead letter is reported
    interval: 1m
    input_series:
      - {series: 'affect_dead_letters_total{stage="features"}', values: 0 0 1}
    alert_rule_test:
      - {eval_time: 1m, alertname: AffectDeadLetters}
      - eval_time: 2m
        alertname: AffectDeadLetters
        exp_alerts:
          - exp_labels: {stage: features, severity: warning}
            exp_annotations:
              summary: The features stage refuses records. See 'affect tail dead-letters'.
