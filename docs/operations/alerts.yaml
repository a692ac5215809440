# Prometheus alerting rules. They expect the gateways of one cluster in the scrape job `signalbox`.
groups:
  - name: signalbox
    rules:
      - alert: SignalboxDown
        expr: up{job="signalbox"} == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} does not answer."

      - alert: SignalboxStoreDown
        expr: signalbox_store_up == 0
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} cannot use its store, so registrations and deliveries fail."

      - alert: SignalboxStoreFailing
        expr: sum by (instance) (rate(signalbox_store_failures_total[5m])) > 0.01 * sum by (instance) (rate(signalbox_store_operations_total[5m]))
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "Over 1% of the store operations of {{ $labels.instance }} fail."

      - alert: SignalboxSs7Down
        expr: max by (instance) (signalbox_ss7_link_active) == 0
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} has no SS7 link."

      - alert: SignalboxSs7LinkDown
        expr: signalbox_ss7_link_active == 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "The SS7 link {{ $labels.link }} of {{ $labels.instance }} is down."

      - alert: SignalboxDiameterPeerDown
        expr: signalbox_diameter_peer_up == 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} is not connected to {{ $labels.peer }}."

      - alert: SignalboxSessionsFailing
        expr: sum by (instance) (rate(signalbox_sessions_failed_total[5m])) > 0.01 * sum by (instance) (rate(signalbox_sessions_total[5m]))
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "Over 1% of the sessions of {{ $labels.instance }} end in a critical failure."

      - alert: SignalboxRefusing
        expr: sum by (instance, limit) (rate(signalbox_sessions_refused_total[2m])) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} keeps refusing new sessions ({{ $labels.limit }})."

      - alert: SignalboxNearCapacity
        expr: rate(process_cpu_seconds_total{job="signalbox"}[5m]) > 0.7
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} uses over 70% of a core; add a worker or a node."

      - alert: SignalboxRecordsNotWritten
        expr: signalbox_records_alarm == 1
        for: 0s
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} cannot write its records."

      - alert: SignalboxSpoolWaiting
        expr: signalbox_charging_spooled > 0 or signalbox_accounting_spooled > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Charging or accounting requests are waiting at {{ $labels.instance }}."

      - alert: SignalboxSpooledRequestRefused
        expr: increase(signalbox_charging_spooled_refused_total[15m]) > 0 or increase(signalbox_accounting_spooled_refused_total[15m]) > 0
        for: 0s
        labels: { severity: warning }
        annotations:
          summary: "A server refused a refund, a debit or an accounting request for good; the log of {{ $labels.instance }} has it."

      - alert: SignalboxRevisionRefused
        expr: signalbox_revision_refused == 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "The files of {{ $labels.instance }} have errors, and it would not start again."

      - alert: SignalboxNodeBehind
        expr: max by (job) (signalbox_cluster_nodes{state="behind"}) > 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: "A node cannot run the revision that was deployed; signalbox status says why."

      - alert: SignalboxRevisionsDiffer
        expr: count by (job) (count by (job, revision) (signalbox_revision_info)) > 1
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "The nodes of {{ $labels.job }} run different revisions."

      - alert: SignalboxCanaryWithdrawn
        expr: increase(signalbox_canaries_withdrawn_total[15m]) > 0
        for: 0s
        labels: { severity: warning }
        annotations:
          summary: "A canary was withdrawn for its failures."

      - alert: SignalboxCanaryForgotten
        expr: max by (job) (signalbox_canary_running) == 1
        for: 1d
        labels: { severity: warning }
        annotations:
          summary: "A canary has run for a day; promote it or withdraw it."
