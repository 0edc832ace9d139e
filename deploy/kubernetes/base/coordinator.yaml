# node.yaml and confined.yaml complete this pod.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: archipel-coordinator
spec:
  # Two coordinators would delete each other's jobs from Redis.
  replicas: 1
  strategy: {type: Recreate}
  selector:
    matchLabels: {app.kubernetes.io/component: coordinator}
  template:
    metadata:
      labels: {app.kubernetes.io/component: coordinator, archipel/gossip: "true"}
    spec:
      containers:
        - name: archipel
          args: [coordinator]
          env:
            - name: ARCHIPEL_API_TOKEN
              valueFrom: {secretKeyRef: {name: archipel, key: ARCHIPEL_API_TOKEN}}
            - name: ARCHIPEL_API_SPARE_TOKEN
              valueFrom: {secretKeyRef: {name: archipel, key: ARCHIPEL_API_SPARE_TOKEN, optional: true}}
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
