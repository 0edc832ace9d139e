# node.yaml and confined.yaml complete this pod.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: archipel-coordinator
spec:
  # One leads. The other stands by, and passes its requests on to the leader.
  replicas: 2
  # A version with no lease must be stopped first: see "Upgrading" in docs/operating.md.
  strategy:
    type: RollingUpdate
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  minReadySeconds: 5
  selector:
    matchLabels: {app.kubernetes.io/component: coordinator}
  template:
    metadata:
      labels: {app.kubernetes.io/component: coordinator, archipel/gossip: "true"}
    spec:
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/component: coordinator}
          matchLabelKeys: [pod-template-hash] # so that the pods which an update replaces do not count
      containers:
        - name: archipel
          args: [coordinator]
          env:
            - name: ARCHIPEL_API_TOKEN
              valueFrom: {secretKeyRef: {name: archipel, key: ARCHIPEL_API_TOKEN}}
            - name: ARCHIPEL_API_SPARE_TOKEN
              valueFrom: {secretKeyRef: {name: archipel, key: ARCHIPEL_API_SPARE_TOKEN, optional: true}}
          lifecycle:
            preStop: {sleep: {seconds: 5}} # until the Service sends it no more requests
          resources:
            requests: {cpu: 2, memory: 4Gi}
            limits: {cpu: 2, memory: 4Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: archipel-coordinator
spec:
  selector: {app.kubernetes.io/component: coordinator}
  ports:
    - {name: http, port: 8080, targetPort: http, protocol: TCP}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: archipel-coordinator
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow # a standby is not ready while it knows no leader
  selector:
    matchLabels: {app.kubernetes.io/component: coordinator}
