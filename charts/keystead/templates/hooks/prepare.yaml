{{- define "keystead.generateRules" }}
# It can make a Secret, but neither read nor change one.
- apiGroups: [""]
  resources: [secrets]
  verbs: [create]
{{- end }}

{{- define "keystead.definitionRules" }}
- apiGroups: [apiextensions.k8s.io]
  resources: [customresourcedefinitions]
  resourceNames:
    {{- range include "keystead.resources" . | fromYamlArray }}
    - {{ . }}.keystead.dev
    {{- end }}
  verbs: [create, patch]
{{- end }}

{{- /* Secrets are made in the cluster, outside the release: rendering stays deterministic, and nothing prunes them. */}}
{{- $generate := list "generate-secret" (print "--namespace=" .Release.Namespace) }}
{{- $steps := dict }}
{{- $grants := list }}
{{- if not .Values.masterKey.existingSecret }}
{{- $_ := set $steps "master-key" (concat $generate (list "keystead-master-key" (print "--key=" .Values.masterKey.key))) }}
{{- end }}
{{- if eq .Values.database.type "bundled" }}
{{- $_ := set $steps "database-passwords" (concat $generate (list "keystead-postgres" "--key=password" "--key=superuser-password")) }}
{{- end }}
{{- if $steps }}
{{- $grants = append $grants (dict "namespace" .Release.Namespace "rules" (include "keystead.generateRules" .)) }}
{{- end }}
{{- if .Values.crds.upgrade }}
{{- $_ := set $steps "crds" (list "apply-crds") }}
{{- $grants = append $grants (dict "namespace" false "rules" (include "keystead.definitionRules" .)) }}
{{- end }}
{{- if $steps }}
{{- include "keystead.hook" (dict "root" . "name" "prepare" "events" "pre-install,pre-upgrade" "steps" $steps "grants" $grants) }}
{{- end }}
