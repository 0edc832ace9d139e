apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: archipel-desk
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: coordinator}
  policyTypes: [Ingress, Egress]
  ingress:
    # Trip planners, which read /feeds. A policy cannot tell paths apart: the token guards the API.
    - from:
        - namespaceSelector: {matchLabels: {archipel/feeds: "true"}}
      ports: [{port: 8080, protocol: TCP}]
  egress:
    # Timetable and realtime URLs. A policy cannot name hosts: the settings say which are opened.
    - to:
        - ipBlock: # public addresses; add an ipBlock for a server or a proxy at a private one
            cidr: 0.0.0.0/0
            except: [10.0.0.0/8, 100.64.0.0/10, 169.254.0.0/16, 172.16.0.0/12, 192.168.0.0/16]
        - namespaceSelector: {matchLabels: {archipel/source: "true"}}
      ports: [{protocol: TCP}] # a URL may name any port
