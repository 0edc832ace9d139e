# node.yaml and confined.yaml complete this pod.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: archipel-worker
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  minReadySeconds: 5
  selector:
    matchLabels: {app.kubernetes.io/component: worker}
  template:
    metadata:
      labels: {app.kubernetes.io/component: worker, archipel/gossip: "true"}
    spec:
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/component: worker}
      containers:
        - name: archipel
          args: [worker]
          env:
            - name: ARCHIPEL_SEARCH_ISLANDS
              valueFrom: {resourceFieldRef: {resource: limits.cpu}}
          resources:
            requests: {cpu: 2, memory: 2Gi}
            limits: {cpu: 2, memory: 2Gi}
---
# Redis has no budget: with one pod, it would only block a drain.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: archipel-worker
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow # no worker is ready while Redis is down
  selector:
    matchLabels: {app.kubernetes.io/component: worker}
