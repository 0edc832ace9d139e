apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: archipel

# Where you have pushed the image.
images:
  - {name: archipel, newName: registry.example.org/archipel, newTag: v1.0.0}

resources:
  - ../../settings
  - namespace.yaml
  - coordinator.yaml
  - worker.yaml
  - gossip.yaml
  - redis.yaml
  - network.yaml

patches:
  - path: node.yaml
    target: {kind: Deployment, name: archipel-(coordinator|worker)}
  - path: confined.yaml
    target: {kind: Deployment}

labels:
  - pairs: {app.kubernetes.io/name: archipel}
    includeSelectors: true
