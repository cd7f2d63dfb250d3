{{/*
A role and its binding to the ServiceAccount `keystead-ACCOUNT`. Takes root, component, account, name, rules (YAML
text) and namespace (false for the whole cluster); optionally annotations.
*/}}
{{- define "keystead.grant" }}
{{- $kind := ternary "ClusterRole" "Role" (not .namespace) }}
{{- $name := ternary (print "keystead-" .name) (include "keystead.clusterName" .) (eq (toString .namespace) .root.Release.Namespace) }}
{{- $metadata := include "keystead.metadata" (set (omit . "name") "name" $name) }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}
{{ $metadata }}
rules: {{- .rules | trim | nindent 2 }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}Binding
{{ $metadata }}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: {{ $kind }}, name: {{ $name }}}
subjects:
  - {kind: ServiceAccount, name: keystead-{{ .account }}, namespace: {{ .root.Release.Namespace | quote }}}
{{- end }}

{{/* The namespaces that the operator is limited to, as a JSON list. Empty if it watches the whole cluster. */}}
{{- define "keystead.watched" -}}
{{- with .Values.watchNamespaces }}{{ append . $.Release.Namespace | uniq | toJson }}{{ else }}[]{{ end }}
{{- end }}
