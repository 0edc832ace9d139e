# The ConfigMap's name ends in a hash of the settings, so an edit restarts the pods.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
configMapGenerator:
  - name: archipel-settings
    files: [archipel.yaml]
