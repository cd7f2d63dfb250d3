{{- define "keystead.operatorRules" }}
# `patch` sets the finalizer.
- apiGroups: [keystead.dev]
  resources: {{ include "keystead.resources" . }}
  verbs: [list, watch, patch]
- apiGroups: [keystead.dev]
  resources:
    {{- range include "keystead.resources" . | fromYamlArray }}
    - {{ . }}/status
    {{- end }}
  verbs: [patch]
# RBAC cannot select by label. The operator itself uses only Secrets that it made or that opted in.
- apiGroups: [""]
  resources: [secrets]
  verbs: [get, list, watch, create, patch, delete]
- apiGroups: [events.k8s.io]
  resources: [events]
  verbs: [create]
{{- if not .Values.watchNamespaces }}
# The keys that verify ServiceAccount tokens. Most clusters let every ServiceAccount read them.
- nonResourceURLs: [/.well-known/openid-configuration, /openid/v1/jwks]
  verbs: [get]
{{- end }}
{{- end }}

{{- define "keystead.electionRules" }}
# RBAC cannot limit `create` to a name.
- apiGroups: [coordination.k8s.io]
  resources: [leases]
  verbs: [create]
- apiGroups: [coordination.k8s.io]
  resources: [leases]
  resourceNames: [keystead-operator]
  verbs: [get, update]
{{- end }}

{{- $operator := dict "root" . "component" "operator" "account" "operator" }}
apiVersion: v1
kind: ServiceAccount
{{ include "keystead.metadata" (merge (dict "name" "keystead-operator" "annotations" .Values.operator.serviceAccountAnnotations) $operator) }}
{{- range include "keystead.watched" . | fromJsonArray | default (list false) }}
{{- include "keystead.grant" (merge (dict "name" "operator" "namespace" . "rules" (include "keystead.operatorRules" $)) $operator) }}
{{- end }}
{{- include "keystead.grant" (merge (dict "name" "operator-election" "namespace" .Release.Namespace "rules" (include "keystead.electionRules" .)) $operator) }}
