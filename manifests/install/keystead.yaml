# Rendered from charts/keystead by `make generate`. Do not edit.
---
# No role is bound to it: the IdP never calls Kubernetes.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: keystead
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: idp
automountServiceAccountToken: false
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: keystead
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: idp
spec:
  replicas: 2
  strategy:
    type: RollingUpdate
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels:
      app.kubernetes.io/name: keystead
      app.kubernetes.io/component: idp
  template:
    metadata:
      labels:
        app.kubernetes.io/name: keystead
        app.kubernetes.io/component: idp
    spec:
      serviceAccountName: keystead
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 40
      # Otherwise the Service keystead would add variables such as KEYSTEAD_PORT.
      enableServiceLinks: false
      securityContext:
        fsGroup: 65532
        runAsGroup: 65532
        runAsNonRoot: true
        runAsUser: 65532
        seccompProfile:
          type: RuntimeDefault
      affinity:
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels:
                    app.kubernetes.io/name: keystead
                    app.kubernetes.io/component: idp
      topologySpreadConstraints:
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: keystead
              app.kubernetes.io/component: idp
      containers:
        - name: keystead
          image: "keystead:0.1.0"
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          args: [serve]
          env:
            - name: KEYSTEAD_ISSUER
              value: "https://id.example.com"
            - name: KEYSTEAD_LISTEN
              value: ":8082"
            - name: KEYSTEAD_OPS_LISTEN
              value: ":9082"
            - name: KEYSTEAD_SHUTDOWN_DELAY
              value: "10s"
            - name: KEYSTEAD_DATABASE_URL_FILE
              value: /var/run/keystead/KEYSTEAD_DATABASE_URL
            - name: KEYSTEAD_MASTER_KEY_FILE
              value: /var/run/keystead/KEYSTEAD_MASTER_KEY
          ports:
            - {name: http, containerPort: 8082, protocol: TCP}
            - {name: ops, containerPort: 9082, protocol: TCP}
          # The port opens once the migrations have run, which may take a while.
          startupProbe:
            httpGet: {path: /healthz, port: ops}
            periodSeconds: 2
            failureThreshold: 300
          livenessProbe:
            httpGet: {path: /healthz, port: ops}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: ops}
            periodSeconds: 5
            timeoutSeconds: 3
          resources:
            limits:
              cpu: 4
              memory: 512Mi
            requests:
              cpu: 250m
              memory: 128Mi
          volumeMounts:
            - {name: secrets, mountPath: /var/run/keystead, readOnly: true}
      volumes:
        - name: secrets
          projected:
            sources:
              - secret:
                  name: "keystead-database"
                  items: [{key: "url", path: KEYSTEAD_DATABASE_URL}]
              - secret:
                  name: "keystead-master-key"
                  items: [{key: "master-key", path: KEYSTEAD_MASTER_KEY}]
---
apiVersion: v1
kind: Service
metadata:
  name: keystead
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: idp
spec:
  type: ClusterIP
  selector:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: idp
  ports:
    - {name: http, port: 80, targetPort: http, protocol: TCP}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: keystead
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: idp
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: keystead
      app.kubernetes.io/component: idp
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: keystead-namespace-policy
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: operator
data:
  policy.yaml: |
    rules: []
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: keystead-operator
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: operator
spec:
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: keystead
      app.kubernetes.io/component: operator
  template:
    metadata:
      labels:
        app.kubernetes.io/name: keystead
        app.kubernetes.io/component: operator
      annotations:
        checksum/namespace-policy: 00eb8a0ecfecb77c25d7e28890b0a2d479966fd1b88274af09fd5c70b7fc0f71
    spec:
      serviceAccountName: keystead-operator
      automountServiceAccountToken: true
      terminationGracePeriodSeconds: 30
      # Otherwise the Service keystead would add variables such as KEYSTEAD_PORT.
      enableServiceLinks: false
      securityContext:
        fsGroup: 65532
        runAsGroup: 65532
        runAsNonRoot: true
        runAsUser: 65532
        seccompProfile:
          type: RuntimeDefault
      affinity:
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels:
                    app.kubernetes.io/name: keystead
                    app.kubernetes.io/component: operator
      topologySpreadConstraints:
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: keystead
              app.kubernetes.io/component: operator
      containers:
        - name: keystead
          image: "keystead:0.1.0"
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          args: [operator]
          env:
            - name: KEYSTEAD_ISSUER
              value: "https://id.example.com"
            - name: KEYSTEAD_NAMESPACE
              value: "keystead"
            - name: KEYSTEAD_NAMESPACE_POLICY
              value: "/etc/keystead/policy.yaml"
            - name: KEYSTEAD_OPS_LISTEN
              value: ":9083"
            - name: KEYSTEAD_DATABASE_URL_FILE
              value: /var/run/keystead/KEYSTEAD_DATABASE_URL
            - name: KEYSTEAD_MASTER_KEY_FILE
              value: /var/run/keystead/KEYSTEAD_MASTER_KEY
          ports:
            - {name: ops, containerPort: 9083, protocol: TCP}
          # The port opens once the migrations have run, which may take a while.
          startupProbe:
            httpGet: {path: /healthz, port: ops}
            periodSeconds: 2
            failureThreshold: 300
          livenessProbe:
            httpGet: {path: /healthz, port: ops}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: ops}
            periodSeconds: 5
            timeoutSeconds: 3
          resources:
            limits:
              cpu: 2
              memory: 512Mi
            requests:
              cpu: 50m
              memory: 64Mi
          volumeMounts:
            - {name: secrets, mountPath: /var/run/keystead, readOnly: true}
            - {name: "policy", mountPath: "/etc/keystead", readOnly: true}
      volumes:
        - name: secrets
          projected:
            sources:
              - secret:
                  name: "keystead-database"
                  items: [{key: "url", path: KEYSTEAD_DATABASE_URL}]
              - secret:
                  name: "keystead-master-key"
                  items: [{key: "master-key", path: KEYSTEAD_MASTER_KEY}]
        -
          configMap:
            name: keystead-namespace-policy
          name: policy
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: keystead
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: idp
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: keystead
      app.kubernetes.io/component: idp
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: 8082, protocol: TCP}]
    - ports: [{port: 9082, protocol: TCP}]
      from:
        - namespaceSelector: {}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: keystead-operator
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: operator
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: keystead
      app.kubernetes.io/component: operator
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: 9083, protocol: TCP}]
      from:
        - namespaceSelector: {}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: keystead-view
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: roles
    rbac.authorization.k8s.io/aggregate-to-view: "true"
rules:
  - apiGroups: [keystead.dev]
    resources: [modulelicenses, modules, oauthclients, signingkeys, ssoproviders, workspaces]
    verbs: [get, list, watch]
---
# The two kinds that count outside the platform namespace.
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: keystead-edit
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: roles
    rbac.authorization.k8s.io/aggregate-to-edit: "true"
rules:
  - apiGroups: [keystead.dev]
    resources: [oauthclients, ssoproviders]
    verbs: [create, update, patch, delete, deletecollection]
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: keystead-prepare
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: prepare
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: keystead-prepare
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: prepare
rules:
  # It can make a Secret, but neither read nor change one.
  - apiGroups: [""]
    resources: [secrets]
    verbs: [create]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: keystead-prepare
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: prepare
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: keystead-prepare}
subjects:
  - {kind: ServiceAccount, name: keystead-prepare, namespace: "keystead"}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: keystead-prepare
  namespace: "keystead"
  labels:
    app.kubernetes.io/name: keystead
    app.kubernetes.io/component: prepare
spec:
  backoffLimit: 4
  ttlSecondsAfterFinished: 600
  template:
    metadata:
      labels:
        app.kubernetes.io/name: keystead
        app.kubernetes.io/component: prepare
    spec:
      serviceAccountName: keystead-prepare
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
        - name: master-key
          image: "keystead:0.1.0"
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          args: ["cluster","generate-secret","--namespace=keystead","keystead-master-key","--key=master-key"]
          resources:
            requests: {cpu: 10m, memory: 32Mi}
            limits: {cpu: 1, memory: 256Mi}
