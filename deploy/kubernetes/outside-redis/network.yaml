# The usual ports of Redis, of Redis with TLS and of Sentinel, at any address.
# Add a "to" to narrow it to your servers.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: archipel-outside-redis
spec:
  podSelector:
    matchLabels: {archipel/gossip: "true"}
  policyTypes: [Egress]
  egress:
    - ports: [{port: 6379, protocol: TCP}, {port: 6380, protocol: TCP}, {port: 26379, protocol: TCP}]
