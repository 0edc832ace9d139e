# All traffic that is not listed is refused.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: archipel-nodes
spec:
  podSelector:
    matchLabels: {archipel/gossip: "true"}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector: {matchLabels: {archipel/gossip: "true"}}
      ports: [{port: 7946, protocol: TCP}, {port: 7946, protocol: UDP}]
    - from: # clients, an ingress controller, Prometheus
        - namespaceSelector: {matchLabels: {archipel/client: "true"}}
      ports: [{port: 8080, protocol: TCP}]
  egress:
    - to:
        - podSelector: {matchLabels: {archipel/gossip: "true"}}
      ports: [{port: 7946, protocol: TCP}, {port: 7946, protocol: UDP}]
    - to:
        - podSelector: {matchLabels: {app.kubernetes.io/component: redis}}
      ports: [{port: 6379, protocol: TCP}]
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}] # DNS may be on the node
---
# A standby passes requests on to the leader's own address.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: archipel-coordinators
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: coordinator}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector: {matchLabels: {app.kubernetes.io/component: coordinator}}
      ports: [{port: 8080, protocol: TCP}]
  egress:
    - to:
        - podSelector: {matchLabels: {app.kubernetes.io/component: coordinator}}
      ports: [{port: 8080, protocol: TCP}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: archipel-redis
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: redis}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector: {matchLabels: {archipel/gossip: "true"}}
      ports: [{port: 6379, protocol: TCP}]
