{{- if .Values.networkPolicy.enabled }}
{{- $policy := .Values.networkPolicy }}
{{- range $component, $name := dict "idp" "keystead" "operator" "keystead-operator" }}
{{- $subject := dict "root" $ "component" $component "name" $name }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "keystead.metadata" $subject }}
spec:
  podSelector:
    matchLabels: {{- include "keystead.selector" $subject | nindent 6 }}
  policyTypes: [Ingress{{ if $policy.egress }}, Egress{{ end }}]
  {{- if or (eq $component "idp") $policy.metricsFrom }}
  ingress:
    {{- if eq $component "idp" }}
    - ports: [{port: {{ $.Values.idp.port }}, protocol: TCP}]
      {{- with $policy.publicFrom }}
      from: {{- toYaml . | nindent 8 }}
      {{- end }}
    {{- end }}
    {{- with $policy.metricsFrom }}
    - ports: [{port: {{ (get $.Values $component).opsPort }}, protocol: TCP}]
      from: {{- toYaml . | nindent 8 }}
    {{- end }}
  {{- end }}
  {{- with $policy.egress }}
  egress: {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end }}
{{- if eq .Values.database.type "bundled" }}
{{- $database := dict "root" . "component" "database" "name" "keystead-postgres" }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "keystead.metadata" $database }}
spec:
  podSelector:
    matchLabels: {{- include "keystead.selector" $database | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: 5432, protocol: TCP}]
      from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: keystead}
{{- end }}
{{- end }}
