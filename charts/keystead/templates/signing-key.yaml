{{- if .Values.signingKey.create }}
# Kept, because deleting it beside the operator would leave the uninstall waiting for its finalizer.
apiVersion: keystead.dev/v1alpha1
kind: SigningKey
{{ include "keystead.metadata" (dict "root" . "component" "idp" "name" "default" "annotations" (dict "helm.sh/resource-policy" "keep" "argocd.argoproj.io/sync-options" "Delete=false")) }}
spec: {{- toYaml .Values.signingKey.spec | nindent 2 }}
{{- end }}
