{{- $operator := dict "root" . "component" "operator" "name" "keystead-operator" }}
{{- $policy := toYaml .Values.namespacePolicy }}
{{- $settings := dict "KEYSTEAD_NAMESPACE" .Release.Namespace "KEYSTEAD_NAMESPACE_POLICY" "/etc/keystead/policy.yaml" }}
{{- with .Values.watchNamespaces }}{{ $_ := set $settings "KEYSTEAD_WATCH_NAMESPACES" . }}{{ end }}
apiVersion: v1
kind: ConfigMap
{{ include "keystead.metadata" (merge (dict "name" "keystead-namespace-policy") $operator) }}
data:
  policy.yaml: | {{- $policy | nindent 4 }}
---
apiVersion: apps/v1
kind: Deployment
{{ include "keystead.metadata" $operator }}
spec:
  replicas: {{ .Values.operator.replicas }}
  selector:
    matchLabels: {{- include "keystead.selector" $operator | nindent 6 }}
  template:
    {{- $volume := dict "name" "policy" "mountPath" "/etc/keystead" "configMap" (dict "name" "keystead-namespace-policy") }}
    {{- $pod := dict "command" "operator" "account" "keystead-operator" "settings" $settings "graceSeconds" 30 "volumes" (list $volume) }}
    {{- /* The operator reads the policy when it starts, so a new one must restart it. */}}
    {{- $_ := set $pod "annotations" (dict "checksum/namespace-policy" (sha256sum $policy)) }}
    {{- include "keystead.pod" (merge $pod $operator) | nindent 4 }}
