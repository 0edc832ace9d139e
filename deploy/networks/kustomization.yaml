# The ConfigMap's name ends in a hash of the files, so an edit restarts the coordinator.
# It holds 1 MiB at most: name a timetable by its URL.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
configMapGenerator:
  - name: archipel-networks
    files: [city.yaml]
