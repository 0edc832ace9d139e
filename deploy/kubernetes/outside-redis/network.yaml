# Any TCP port at any address: a hosted Redis may be on any port, and Sentinels name
# servers that no setting lists. Add a "to" to narrow it to your servers.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: archipel-outside-redis
spec:
  podSelector:
    matchLabels: {archipel/gossip: "true"}
  policyTypes: [Egress]
  egress:
    - ports: [{protocol: TCP}]
