# The public URL, and the `iss` of every token. It must be https, except on localhost. The default suits
# `kubectl port-forward`.
issuer: http://localhost:8082

image:
  # Where you pushed the image that the Dockerfile builds.
  repository: keystead
  # Empty for the chart's appVersion.
  tag: ""
  # Wins over the tag.
  digest: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

database:
  # bundled: one PostgreSQL pod, for trials. existing: yours. cloudnativepg: a Cluster for that operator to run.
  type: bundled
  existing:
    # A Secret in the release's namespace that holds postgres://user:password@host/database
    secret: ""
    key: url
    # Another such Secret, to run the operator under a restricted role. It then leaves migrating to the IdP.
    operatorSecret: ""
  cloudnativepg:
    # The Cluster's spec. The database and its owner are always named keystead.
    spec:
      instances: 3
      storage: {size: 10Gi}
  bundled:
    image: postgres:17-bookworm
    size: 2Gi
    storageClass: ""
    resources:
      requests: {cpu: 100m, memory: 256Mi}
      limits: {cpu: 2, memory: 1Gi}

masterKey:
  # Empty to have the Secret keystead-master-key generated, once.
  existingSecret: ""
  # The Secret's key that holds the master key and, during a change, the one that holds the other.
  key: master-key
  previousKey: ""

# What clients outside the release's namespace may ask for.
namespacePolicy:
  rules: []
  # - namespaces: [shop, "shop-*"]
  #   scopes: ["orders:*"]
  #   audiences: [orders-api]

# Namespaces to watch besides the release's. With any, the operator has Roles there and no ClusterRole.
watchNamespaces: []

signingKey:
  # The SigningKey named default. No token is issued without one.
  create: true
  spec:
    algorithm: RS256

crds:
  # Apply the CRDs before each install and upgrade. Helm by itself installs them once and never changes them.
  upgrade: true

uninstall:
  # Take the finalizer off every resource afterwards, so that their namespaces can still be deleted.
  removeFinalizers: true

rbac:
  # Let the built-in roles view, edit and admin cover Keystead's resources. Ignored with watchNamespaces.
  aggregate: true

# For both the IdP and the operator. Each can add to these four under its own name.
settings: {}
#   KEYSTEAD_LOG: debug
# Secret settings, by the name without _FILE. Each is mounted as a file.
secretSettings: {}
#   KEYSTEAD_NATS_URL: {secret: nats, key: url}
extraEnv: []
# Each is a pod's volume with a mountPath.
extraVolumes: []
#   - {name: ca, mountPath: /etc/ca, configMap: {name: company-ca}}

# For every pod but CloudNativePG's. On OpenShift, set the three ids to null.
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 65532
  runAsGroup: 65532
  fsGroup: 65532
  seccompProfile: {type: RuntimeDefault}
nodeSelector: {}
tolerations: []
priorityClassName: ""
podLabels: {}

idp:
  replicas: 2
  autoscaling:
    enabled: false
    minReplicas: 2
    maxReplicas: 10
    targetCPUUtilization: 70
  # How long a stopping pod keeps serving, so that every load balancer has dropped it first.
  drainSeconds: 10
  port: 8082
  opsPort: 9082
  # Each password being hashed takes 64 MiB, and up to four are hashed at once.
  resources:
    requests: {cpu: 250m, memory: 128Mi}
    limits: {cpu: 4, memory: 512Mi}
  # Empty to spread over zones where possible.
  topologySpreadConstraints: []
  # Empty to prefer a node for each replica.
  affinity: {}
  podAnnotations: {}
  serviceAccountAnnotations: {}
  settings: {}
  secretSettings: {}
  extraEnv: []
  extraVolumes: []

operator:
  # One leads; the others wait.
  replicas: 1
  opsPort: 9083
  resources:
    requests: {cpu: 50m, memory: 64Mi}
    limits: {cpu: 2, memory: 512Mi}
  topologySpreadConstraints: []
  affinity: {}
  podAnnotations: {}
  serviceAccountAnnotations: {}
  settings: {}
  secretSettings: {}
  extraEnv: []
  extraVolumes: []

service:
  type: ClusterIP
  port: 80
  annotations: {}

# The host and the path of either route are the issuer's.
ingress:
  enabled: false
  className: ""
  # The Secret with the host's certificate. Empty for the controller's default.
  tlsSecret: ""
  annotations: {}

httpRoute:
  enabled: false
  parentRefs: []
  # - {name: public, namespace: gateways, sectionName: https}
  annotations: {}

networkPolicy:
  enabled: true
  # Peers that may reach the public port. Empty for anyone.
  publicFrom: []
  # Peers that may reach /metrics.
  metricsFrom:
    - namespaceSelector: {}
  # Egress rules for the IdP and the operator. Empty for no limit.
  egress: []

monitoring:
  # These two need the Prometheus Operator. Its selectors often ask for a label.
  serviceMonitor: {enabled: false, interval: 30s, labels: {}}
  alerts: {enabled: false, labels: {}}
  # A ConfigMap for Grafana's dashboard sidecar.
  dashboard:
    enabled: false
    labels: {grafana_dashboard: "1"}

traces:
  # An OpenTelemetry collector's OTLP/HTTP address, such as http://collector.monitoring:4318
  endpoint: ""
  ratio: 1
