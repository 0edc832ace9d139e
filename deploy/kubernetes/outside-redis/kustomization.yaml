# The base without its Redis. Name yours in redis.url, in settings/archipel.yaml.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: archipel
resources:
  - ../base
  - network.yaml
patches:
  - target: {name: archipel-redis}
    patch: |
      $patch: delete
      apiVersion: v1
      kind: Any
      metadata: {name: archipel-redis}
