apiVersion: v1
kind: Namespace
metadata:
  name: keystead
  labels: {pod-security.kubernetes.io/enforce: restricted}
  # It holds the master key.
  annotations:
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    kustomize.toolkit.fluxcd.io/prune: disabled
