# Keystead itself. Put in your own repository, image and issuer.
apiVersion: source.toolkit.fluxcd.io/v1
kind: GitRepository
metadata:
  name: keystead
  namespace: flux-system
spec:
  url: https://git.example.com/platform/keystead.git
  ref: {branch: main}
  interval: 10m
---
apiVersion: helm.toolkit.fluxcd.io/v2
kind: HelmRelease
metadata:
  name: keystead
  namespace: flux-system
spec:
  releaseName: keystead
  targetNamespace: keystead
  interval: 10m
  chart:
    spec:
      chart: charts/keystead
      sourceRef: {kind: GitRepository, name: keystead}
      reconcileStrategy: Revision
  install: {createNamespace: true}
  values:
    issuer: https://id.example.com
    image: {repository: registry.example.com/keystead}
    database: {type: existing, existing: {secret: keystead-database}}
    ingress: {enabled: true, tlsSecret: keystead-tls}
