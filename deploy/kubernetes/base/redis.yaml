# Networks, incidents and jobs. Deleting this claim, or the namespace, deletes them.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: archipel-redis
spec:
  # Add storageClassName if the cluster has no default class.
  accessModes: [ReadWriteOnce]
  resources:
    # Five times maxmemory: the append-only file grows to twice the data, and
    # its rewrite, the last backup and a restore each take one more copy.
    requests: {storage: 8Gi}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: archipel-redis
spec:
  replicas: 1
  strategy: {type: Recreate} # two behind one service would split the cluster, and share one file
  selector:
    matchLabels: {app.kubernetes.io/component: redis}
  template:
    metadata:
      labels: {app.kubernetes.io/component: redis}
    spec:
      securityContext: {fsGroup: 65532, fsGroupChangePolicy: OnRootMismatch} # makes the volume writable
      volumes:
        - name: data
          persistentVolumeClaim: {claimName: archipel-redis}
      containers:
        - name: redis
          image: redis:7-alpine
          args: [
            redis-server, --dir, /data, --appendonly, "yes", --save, "",
            # Otherwise "redis-cli --rdb -" ends a backup with a marker that a restore cannot read.
            --repl-diskless-sync, "no",
            # jobs.max_kept_mib, desk.max_files_mib, and 512 MiB for live jobs and incidents.
            --maxmemory, 1536mb, --maxmemory-policy, noeviction,
            --requirepass, $(REDISCLI_AUTH)]
          volumeMounts:
            - {name: data, mountPath: /data}
          env:
            - name: REDISCLI_AUTH # redis-cli reads it too, for backups
              valueFrom: {secretKeyRef: {name: archipel, key: ARCHIPEL_REDIS_PASSWORD}}
          ports:
            - {name: redis, containerPort: 6379, protocol: TCP}
          livenessProbe:
            tcpSocket: {port: redis}
          readinessProbe:
            tcpSocket: {port: redis}
            periodSeconds: 3
          resources:
            requests: {cpu: 250m, memory: 2Gi}
            # Twice maxmemory, since a rewrite or a backup forks, and buffers for large files.
            limits: {cpu: 1, memory: 4Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: archipel-redis
spec:
  selector: {app.kubernetes.io/component: redis}
  ports:
    - {name: redis, port: 6379, targetPort: redis, protocol: TCP}
