# docs/deployment.md says how to make the secrets that these need.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: geores
resources:
  - coordinators.yaml
  - workers.yaml
  - network.yaml
images:
  - name: geores
    newName: registry.example.org/geores
    newTag: v1.0.0
