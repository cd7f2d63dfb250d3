# Every option at once, for the linters and the tests.
issuer: https://example.com/id
image: {repository: registry.example.com/keystead, pullSecrets: [registry]}
database: {type: cloudnativepg}
masterKey: {existingSecret: keys, key: new, previousKey: old}
watchNamespaces: [shop]
settings: {KEYSTEAD_LOG: debug}
idp:
  autoscaling: {enabled: true}
  settings:
    KEYSTEAD_TRUSTED_PROXIES: [10.0.0.0/8, "fd00::/8"]
    KEYSTEAD_OUTBOUND_CA_BUNDLE: /etc/ca/ca.pem
  secretSettings:
    KEYSTEAD_NATS_URL: {secret: nats, key: url}
  extraVolumes:
    - {name: ca, mountPath: /etc/ca, configMap: {name: company-ca}}
operator: {replicas: 2}
nodeSelector: {kubernetes.io/os: linux}
tolerations: [{key: platform, operator: Exists}]
priorityClassName: platform
ingress: {enabled: true, className: public, tlsSecret: example-tls}
httpRoute:
  enabled: true
  parentRefs: [{name: public, namespace: gateways}]
networkPolicy:
  publicFrom: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: gateways}}}]
  egress: [{ports: [{port: 53, protocol: UDP}, {port: 443}, {port: 5432}]}]
monitoring:
  serviceMonitor: {enabled: true}
  alerts: {enabled: true}
  dashboard: {enabled: true}
traces: {endpoint: "http://collector.monitoring:4318", ratio: 0.05}
