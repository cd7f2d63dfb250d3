{{- if and .Values.rbac.aggregate (not .Values.watchNamespaces) }}
{{- $role := dict "root" . "component" "roles" }}
{{- $aggregate := "rbac.authorization.k8s.io/aggregate-to-" }}
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
{{ include "keystead.metadata" (merge (dict "name" (include "keystead.clusterName" (dict "root" . "name" "view")) "namespace" false "labels" (dict (print $aggregate "view") "true")) $role) }}
rules:
  - apiGroups: [keystead.dev]
    resources: {{ include "keystead.resources" . }}
    verbs: [get, list, watch]
---
# The two kinds that count outside the platform namespace.
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
{{ include "keystead.metadata" (merge (dict "name" (include "keystead.clusterName" (dict "root" . "name" "edit")) "namespace" false "labels" (dict (print $aggregate "edit") "true")) $role) }}
rules:
  - apiGroups: [keystead.dev]
    resources: [oauthclients, ssoproviders]
    verbs: [create, update, patch, delete, deletecollection]
{{- end }}
