groups:
  - name: affectstream
    rules:
      - alert: AffectMonitorMissing
        expr: absent(affect_broker_reachable)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No monitor is being scraped, so most of these alerts are blind.

      - alert: AffectBrokerDown
        expr: max(affect_broker_reachable) == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: Kafka does not answer. Producers are spooling to their own disks.

      - alert: AffectRegistryDown
        expr: max(affect_registry_reachable) == 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: The schema registry does not answer. What runs goes on, but nothing can start.

      - alert: AffectStageDown
        expr: max by (stage) (affect_stage_instances) == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: No instance of the {{ $labels.stage }} stage is running.

      - alert: AffectInstanceNotWorking
        expr: affect_stage_running == 0 or increase(affect_stage_restarts_total[5m]) > 3
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: The {{ $labels.stage }} stage at {{ $labels.instance }} is stuck or keeps failing.

      - alert: AffectStageBehind
        expr: max by (stage) (affect_stage_lag_seconds{stage!="store"}) > 30
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: The {{ $labels.stage }} stage is over 30 s behind.

      - alert: AffectResultsSlow
        expr: histogram_quantile(0.99, sum by (le) (rate(affect_result_latency_seconds_bucket[2m]))) > 2.5
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: More than 1 result in 100 takes over 2.5 s.

      - alert: AffectArchiveStale
        expr: max(affect_archive_age_seconds) > 300
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Events have waited over 5 minutes for the archive. Is its disk full?

      - alert: AffectDataMissed
        expr: affect_stage_missed_records > 0 or affect_archive_missed_records_total > 0
        labels: {severity: critical}
        annotations:
          summary: Retention deleted records before they were processed or archived.

      - alert: AffectSignalGaps
        expr: sum(increase(affect_signal_gaps_total[5m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A headset's signal has gaps. Check its radio link and battery.

      - alert: AffectDeadLetters
        expr: sum by (stage) (increase(affect_dead_letters_total[5m])) > 0
        labels: {severity: warning}
        annotations:
          summary: The {{ $labels.stage }} stage refuses records. See 'affect tail dead-letters'.

      - alert: AffectPoorSignal
        expr: >-
          sum(rate(affect_channel_windows_total{quality=~"FLAT|RAILED|LEAD_OFF|NON_FINITE"}[2m]))
          / sum(rate(affect_channel_windows_total[2m])) > 0.1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: Over a tenth of the electrodes give no usable signal. 'affect status' says which.
