# A patch with what the coordinators and the workers have in common.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: either
spec:
  template:
    spec:
      terminationGracePeriodSeconds: 30 # to publish its best, or to finish the live jobs
      volumes:
        - name: settings
          configMap: {name: archipel-settings}
        - name: redis-password # a file follows the Secret with no restart, unlike a variable
          secret:
            secretName: archipel
            items: [{key: ARCHIPEL_REDIS_PASSWORD, path: password}]
      containers:
        - name: archipel
          image: archipel
          volumeMounts:
            - {name: settings, mountPath: /etc/archipel, readOnly: true}
            - {name: redis-password, mountPath: /etc/archipel-redis, readOnly: true}
          ports:
            - {name: http, containerPort: 8080, protocol: TCP}
            - {name: gossip-tcp, containerPort: 7946, protocol: TCP}
            - {name: gossip-udp, containerPort: 7946, protocol: UDP}
          env:
            - {name: ARCHIPEL_CONFIG, value: /etc/archipel/archipel.yaml}
            - name: ARCHIPEL_GOSSIP_ADVERTISE
              valueFrom: {fieldRef: {fieldPath: status.podIP}}
            - {name: ARCHIPEL_REDIS_PASSWORD_FILE, value: /etc/archipel-redis/password}
            - name: ARCHIPEL_GOSSIP_KEY
              valueFrom: {secretKeyRef: {name: archipel, key: ARCHIPEL_GOSSIP_KEY}}
            - name: ARCHIPEL_GOSSIP_SPARE_KEY
              valueFrom: {secretKeyRef: {name: archipel, key: ARCHIPEL_GOSSIP_SPARE_KEY, optional: true}}
          # A search keeps every CPU busy, so the probes are patient.
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 5
