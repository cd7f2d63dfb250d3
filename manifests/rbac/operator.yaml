# Rendered from charts/keystead by `make generate`. Do not edit.
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: keystead-operator
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: operator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: keystead-operator
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: operator
rules:
  # `patch` sets the finalizer.
  - apiGroups: [keystead.dev]
    resources: [modulelicenses, modules, oauthclients, signingkeys, ssoproviders, workspaces]
    verbs: [list, watch, patch]
  - apiGroups: [keystead.dev]
    resources:
      - modulelicenses/status
      - modules/status
      - oauthclients/status
      - signingkeys/status
      - ssoproviders/status
      - workspaces/status
    verbs: [patch]
  # RBAC cannot select by label. The operator itself uses only Secrets that it made or that opted in.
  - apiGroups: [""]
    resources: [secrets]
    verbs: [get, list, watch, create, patch, delete]
  - apiGroups: [events.k8s.io]
    resources: [events]
    verbs: [create]
  # The keys that verify ServiceAccount tokens. Most clusters let every ServiceAccount read them.
  - nonResourceURLs: [/.well-known/openid-configuration, /openid/v1/jwks]
    verbs: [get]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: keystead-operator
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: operator
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: keystead-operator}
subjects:
  - {kind: ServiceAccount, name: keystead-operator, namespace: "keystead"}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: keystead-operator-election
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: operator
rules:
  # RBAC cannot limit `create` to a name.
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    verbs: [create]
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    resourceNames: [keystead-operator]
    verbs: [get, update]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: keystead-operator-election
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: operator
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: keystead-operator-election}
subjects:
  - {kind: ServiceAccount, name: keystead-operator, namespace: "keystead"}
