# The resources that a repository declares. Flux reads their conditions as they are, so `wait` needs no health check.
# It takes a resource with no status yet for healthy, though, so it does not notice an operator that is down.
apiVersion: source.toolkit.fluxcd.io/v1
kind: GitRepository
metadata:
  name: identity
  namespace: flux-system
spec:
  url: https://git.example.com/platform/identity.git
  ref: {branch: main}
  interval: 1m
---
apiVersion: kustomize.toolkit.fluxcd.io/v1
kind: Kustomization
metadata:
  name: identity
  namespace: flux-system
spec:
  sourceRef: {kind: GitRepository, name: identity}
  interval: 10m
  # Until the CRDs are there.
  retryInterval: 30s
  prune: true
  wait: true
  timeout: 5m
