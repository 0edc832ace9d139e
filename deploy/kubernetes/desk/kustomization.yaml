# The base, with a network to start with, a way out to its URLs, and a way in for trip planners.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: archipel
resources:
  - ../base # or ../outside-redis, or ../keda
  - ../../networks
  - network.yaml
patches:
  - path: coordinator.yaml
