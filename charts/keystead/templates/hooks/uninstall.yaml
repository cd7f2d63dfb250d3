{{- define "keystead.uninstallRules" }}
- apiGroups: [keystead.dev]
  resources: {{ include "keystead.resources" . }}
  verbs: [list, patch]
{{- end }}

{{- /* After the deletion, when the operator has lost its rights and cannot put a finalizer back. */}}
{{- if .Values.uninstall.removeFinalizers }}
{{- $watched := include "keystead.watched" . | fromJsonArray }}
{{- $grants := list }}
{{- range $watched | default (list false) }}
{{- $grants = append $grants (dict "namespace" . "rules" (include "keystead.uninstallRules" $)) }}
{{- end }}
{{- $steps := dict "finalizers" (prepend $watched "remove-finalizers") }}
{{- include "keystead.hook" (dict "root" . "name" "uninstall" "events" "post-delete" "steps" $steps "grants" $grants) }}
{{- end }}
