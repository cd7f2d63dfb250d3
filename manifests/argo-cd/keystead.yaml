# Keystead itself, and then the resources that a repository declares. Put in your own repositories, image and issuer.
apiVersion: argoproj.io/v1alpha1
kind: Application
metadata:
  name: keystead
  namespace: argocd
spec:
  project: default
  source:
    repoURL: https://git.example.com/platform/keystead.git
    targetRevision: main
    path: charts/keystead
    helm:
      valuesObject:
        issuer: https://id.example.com
        image: {repository: registry.example.com/keystead}
        database: {type: existing, existing: {secret: keystead-database}}
        ingress: {enabled: true, tlsSecret: keystead-tls}
        # Argo CD applies the chart's CRDs at every sync.
        crds: {upgrade: false}
  destination: {server: "https://kubernetes.default.svc", namespace: keystead}
  syncPolicy:
    automated: {prune: true, selfHeal: true}
    syncOptions: [CreateNamespace=true, ServerSideApply=true]
    managedNamespaceMetadata:
      labels: {pod-security.kubernetes.io/enforce: restricted}
---
apiVersion: argoproj.io/v1alpha1
kind: Application
metadata:
  name: identity
  namespace: argocd
spec:
  project: default
  source:
    repoURL: https://git.example.com/platform/identity.git
    targetRevision: main
    path: .
    directory: {recurse: true}
  destination: {server: "https://kubernetes.default.svc", namespace: keystead}
  syncPolicy:
    automated: {prune: true, selfHeal: true}
    syncOptions: [ServerSideApply=true, SkipDryRunOnMissingResource=true]
    # Until the CRDs are there.
    retry: {limit: 10}
