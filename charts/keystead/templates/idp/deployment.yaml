{{- $idp := dict "root" . "component" "idp" "name" "keystead" }}
{{- $drain := int .Values.idp.drainSeconds }}
{{- $settings := dict "KEYSTEAD_LISTEN" (printf ":%d" (int .Values.idp.port)) "KEYSTEAD_SHUTDOWN_DELAY" (printf "%ds" $drain) }}
# No role is bound to it: the IdP never calls Kubernetes.
apiVersion: v1
kind: ServiceAccount
{{ include "keystead.metadata" (merge (dict "annotations" .Values.idp.serviceAccountAnnotations) $idp) }}
automountServiceAccountToken: false
---
apiVersion: apps/v1
kind: Deployment
{{ include "keystead.metadata" $idp }}
spec:
  {{- if not .Values.idp.autoscaling.enabled }}
  replicas: {{ .Values.idp.replicas }}
  {{- end }}
  strategy:
    type: RollingUpdate
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels: {{- include "keystead.selector" $idp | nindent 6 }}
  template:
    {{- /* After the drain, requests in flight get up to 20 seconds. */}}
    {{- $pod := dict "command" "serve" "account" "keystead" "settings" $settings "port" .Values.idp.port "graceSeconds" (add $drain 30) }}
    {{- include "keystead.pod" (merge $pod $idp) | nindent 4 }}
