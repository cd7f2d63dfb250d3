{{- if eq .Values.database.type "cloudnativepg" }}
{{- $spec := deepCopy .Values.database.cloudnativepg.spec }}
{{- $bootstrap := $spec.bootstrap | default (dict "initdb" dict) }}
{{- range $method, $options := $bootstrap }}
{{- $_ := set $bootstrap $method (merge (dict "database" "keystead" "owner" "keystead") $options) }}
{{- end }}
# Kept, because its volumes would go with it.
apiVersion: postgresql.cnpg.io/v1
kind: Cluster
{{ include "keystead.metadata" (dict "root" . "component" "database" "name" "keystead-database" "annotations" (dict "helm.sh/resource-policy" "keep" "argocd.argoproj.io/sync-options" "Prune=false,Delete=false")) }}
spec: {{- set $spec "bootstrap" $bootstrap | toYaml | nindent 2 }}
{{- end }}
