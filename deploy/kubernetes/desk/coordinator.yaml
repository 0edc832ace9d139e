# A patch that gives the coordinator the files in networks/, and the key that they use.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: archipel-coordinator
spec:
  template:
    spec:
      volumes:
        - name: networks
          configMap: {name: archipel-networks}
      containers:
        - name: archipel
          volumeMounts:
            - {name: networks, mountPath: /networks, readOnly: true}
          env:
            - {name: ARCHIPEL_DESK_NETWORKS, value: /networks/city.yaml} # with commas between several
            - name: REALTIME_KEY # optional, so that a missing key stops one network and not the coordinator
              valueFrom: {secretKeyRef: {name: archipel, key: REALTIME_KEY, optional: true}}
