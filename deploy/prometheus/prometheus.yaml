# What to add to a Prometheus on Kubernetes. The rules rely on the two job labels.
rule_files: [alerts.yaml]
scrape_configs:
  - job_name: archipel
    scrape_interval: 15s
    kubernetes_sd_configs:
      - role: pod
        namespaces: {names: [archipel]}
    relabel_configs:
      - {source_labels: [__meta_kubernetes_pod_container_port_name], regex: http, action: keep}
      - {source_labels: [__meta_kubernetes_pod_label_app_kubernetes_io_component], target_label: job, replacement: archipel-$1}
      - {source_labels: [__meta_kubernetes_pod_name], target_label: instance}
