apiVersion: v1
kind: Namespace
metadata:
  name: archipel
  labels:
    pod-security.kubernetes.io/enforce: restricted
