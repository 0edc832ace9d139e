# Redis needs no volume: if it comes back empty, the coordinator writes its jobs again.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: archipel-redis
spec:
  replicas: 1
  strategy: {type: Recreate} # two behind one service would split the cluster
  selector:
    matchLabels: {app.kubernetes.io/component: redis}
  template:
    metadata:
      labels: {app.kubernetes.io/component: redis}
    spec:
      containers:
        - name: redis
          image: redis:7-alpine
          args: [redis-server, --save, "", --maxmemory, 768mb, --requirepass, $(PASSWORD)]
          env:
            - name: PASSWORD
              valueFrom: {secretKeyRef: {name: archipel, key: ARCHIPEL_REDIS_PASSWORD}}
          ports:
            - {name: redis, containerPort: 6379, protocol: TCP}
          livenessProbe:
            tcpSocket: {port: redis}
          readinessProbe:
            tcpSocket: {port: redis}
            periodSeconds: 3
          resources:
            requests: {cpu: 250m, memory: 1Gi}
            limits: {cpu: 1, memory: 1Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: archipel-redis
spec:
  selector: {app.kubernetes.io/component: redis}
  ports:
    - {name: redis, port: 6379, targetPort: redis, protocol: TCP}
