# Keystead without Helm. It needs the Secret keystead-database, with the database's URL at the key `url`.
# Set the image and the issuer below, or in an overlay.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../crds
  - namespace.yaml
  - ../rbac
  - keystead.yaml
  - signing-key.yaml

images:
  - {name: keystead, newName: registry.example.com/keystead}

patches:
  - target: {kind: Deployment}
    patch: |
      apiVersion: apps/v1
      kind: Deployment
      metadata: {name: both}
      spec:
        template:
          spec:
            containers:
              - name: keystead
                env:
                  - {name: KEYSTEAD_ISSUER, value: "https://id.example.com"}
