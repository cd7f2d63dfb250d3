{{/* Names are fixed, since a namespace holds one Keystead. Those of cluster-wide objects tell the namespaces apart. */}}
{{- define "keystead.clusterName" -}}
keystead-{{ .name }}{{ if ne .root.Release.Namespace "keystead" }}-{{ .root.Release.Namespace }}{{ end }}
{{- end }}

{{/* Takes root and component. */}}
{{- define "keystead.selector" -}}
app.kubernetes.io/name: keystead
app.kubernetes.io/component: {{ .component }}
{{- end }}

{{/* Takes root, component and name; optionally namespace (false for none), labels and annotations. */}}
{{- define "keystead.metadata" -}}
metadata:
  name: {{ .name }}
  {{- with dig "namespace" .root.Release.Namespace . }}
  namespace: {{ . | quote }}
  {{- end }}
  labels:
    {{- include "keystead.selector" . | nindent 4 }}
    {{- with .labels }}{{ toYaml . | nindent 4 }}{{ end }}
  {{- with .annotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end }}

{{- define "keystead.image" -}}
{{- with .Values.image -}}
{{ .repository }}{{ if .digest }}@{{ .digest }}{{ else }}:{{ .tag | default $.Chart.AppVersion }}{{ end }}
{{- end }}
{{- end }}

{{- define "keystead.masterKeySecret" -}}
{{ .Values.masterKey.existingSecret | default "keystead-master-key" }}
{{- end }}

{{- define "keystead.resources" -}}
[modulelicenses, modules, oauthclients, signingkeys, ssoproviders, workspaces]
{{- end }}

{{/* The issuer's host, for a route. */}}
{{- define "keystead.host" -}}
{{- if not (hasPrefix "https://" .Values.issuer) }}
{{- fail "a route needs the public URL: set issuer, like https://id.example.com" }}
{{- end -}}
{{ (urlParse .Values.issuer).hostname }}
{{- end }}

{{/* The paths that a route passes on, as a JSON list. RFC 8414 section 3 puts one outside the issuer's own. */}}
{{- define "keystead.paths" -}}
{{- $base := (urlParse .Values.issuer).path | trimSuffix "/" -}}
{{ ternary (list "/") (list $base (print "/.well-known/oauth-authorization-server" $base)) (empty $base) | toJson }}
{{- end }}
