# A name for the addresses of all nodes, so that they find one another without Redis too.
apiVersion: v1
kind: Service
metadata:
  name: archipel-gossip
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {archipel/gossip: "true"}
  ports:
    - {name: gossip-tcp, port: 7946, targetPort: gossip-tcp, protocol: TCP}
    - {name: gossip-udp, port: 7946, targetPort: gossip-udp, protocol: UDP}
