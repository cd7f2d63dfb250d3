{{- $monitoring := dict "root" . "component" "monitoring" "name" "keystead" }}
{{- with .Values.monitoring.serviceMonitor }}
{{- if .enabled }}
{{- range $component, $name := dict "idp" "keystead-metrics" "operator" "keystead-operator-metrics" }}
{{- $subject := dict "root" $ "component" $component "name" $name "labels" (dict "keystead.dev/metrics" "true") }}
---
# Apart from the public Service, so that a load balancer never exposes it.
apiVersion: v1
kind: Service
{{ include "keystead.metadata" $subject }}
spec:
  clusterIP: None
  selector: {{- include "keystead.selector" $subject | nindent 4 }}
  ports:
    - {name: ops, port: {{ (get $.Values $component).opsPort }}, targetPort: ops, protocol: TCP}
{{- end }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
{{ include "keystead.metadata" (merge (dict "labels" .labels) $monitoring) }}
spec:
  selector:
    matchLabels: {keystead.dev/metrics: "true"}
  endpoints:
    - {port: ops, path: /metrics, interval: {{ .interval }}}
{{- end }}
{{- end }}
{{- with .Values.monitoring.alerts }}
{{- if .enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
{{ include "keystead.metadata" (merge (dict "labels" .labels) $monitoring) }}
spec: {{- $.Files.Get "files/alerts.yaml" | replace `namespace="keystead"` (printf "namespace=%q" $.Release.Namespace) | trim | nindent 2 }}
{{- end }}
{{- end }}
{{- with .Values.monitoring.dashboard }}
{{- if .enabled }}
---
apiVersion: v1
kind: ConfigMap
{{ include "keystead.metadata" (merge (dict "name" "keystead-dashboard" "labels" .labels) $monitoring) }}
data:
  keystead.json: | {{- $.Files.Get "files/dashboard.json" | trim | nindent 4 }}
{{- end }}
{{- end }}
