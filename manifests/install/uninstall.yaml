# Rendered from charts/keystead by `make generate`. Do not edit.
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: keystead-uninstall
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: uninstall
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: keystead-uninstall
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: uninstall
rules:
  - apiGroups: [keystead.dev]
    resources: [modulelicenses, modules, oauthclients, signingkeys, ssoproviders, workspaces]
    verbs: [list, patch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: keystead-uninstall
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: uninstall
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: keystead-uninstall}
subjects:
  - {kind: ServiceAccount, name: keystead-uninstall, namespace: "keystead"}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: keystead-uninstall
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: uninstall
spec:
  backoffLimit: 4
  ttlSecondsAfterFinished: 600
  template:
    metadata:
      labels:
        app.kubernetes.io/name: keystead
        app.kubernetes.io/component: uninstall
    spec:
      serviceAccountName: keystead-uninstall
      restartPolicy: Never
      # Otherwise the Service keystead would add variables such as KEYSTEAD_PORT.
      enableServiceLinks: false
      securityContext:
        fsGroup: 65532
        runAsGroup: 65532
        runAsNonRoot: true
        runAsUser: 65532
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: finalizers
          image: "keystead:0.1.0"
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          args: ["cluster","remove-finalizers"]
          resources:
            requests: {cpu: 10m, memory: 32Mi}
            limits: {cpu: 1, memory: 256Mi}
