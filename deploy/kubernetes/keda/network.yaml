apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: archipel-keda
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: coordinator}
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: keda}}
      ports: [{port: 8080, protocol: TCP}]
