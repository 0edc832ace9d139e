# The base, with as many workers as the live jobs could use.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: archipel
resources:
  - ../base # or ../outside-redis
  - scaler.yaml
  - network.yaml
patches:
  # Otherwise each apply would undo the scaling.
  - target: {kind: Deployment, name: archipel-worker}
    patch: '[{"op": "remove", "path": "/spec/replicas"}]'
replacements:
  # A worker has one island for each CPU of its limit, which must be a whole number.
  - source: {kind: Deployment, name: archipel-worker, fieldPath: spec.template.spec.containers.0.resources.limits.cpu}
    targets:
      - select: {kind: ScaledObject}
        fieldPaths: [spec.triggers.0.metadata.targetValue]
