apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: archipel-worker
spec:
  scaleTargetRef: {name: archipel-worker}
  minReplicaCount: 2 # the warm minimum, which makes the first plan of an incident
  maxReplicaCount: 16
  triggers:
    - type: metrics-api
      metricType: AverageValue
      metadata:
        url: http://archipel-coordinator.archipel.svc:8080/metrics
        # Only the leader has jobs, so ask every pod of the Service. This needs KEDA 2.20.
        aggregateFromKubeServiceEndpoints: "true"
        aggregationType: max # for a moment in a takeover, both count the same jobs
        format: prometheus
        valueLocation: archipel_wanted_islands
        targetValue: from-the-cpu-limit # see kustomization.yaml
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        scaleUp: # all at once
          stabilizationWindowSeconds: 0
          policies: [{type: Pods, value: 64, periodSeconds: 15}]
        scaleDown: # the metric is 0 between two plans of the same incident
          stabilizationWindowSeconds: 1800
