# Rendered from charts/keystead by `make generate`. Do not edit.
---
# Kept, because deleting it beside the operator would leave the uninstall waiting for its finalizer.
apiVersion: keystead.dev/v1alpha1
kind: SigningKey
metadata:
  name: default
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: idp
  annotations:
    argocd.argoproj.io/sync-options: Delete=false
    helm.sh/resource-policy: keep
spec:
  algorithm: RS256
