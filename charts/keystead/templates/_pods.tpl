{{/* What every pod's spec has. */}}
{{- define "keystead.podBasics" -}}
# Otherwise the Service keystead would add variables such as KEYSTEAD_PORT.
enableServiceLinks: false
{{- $context := dict }}
{{- range $name, $value := .Values.podSecurityContext }}
{{- if not (kindIs "invalid" $value) }}{{ $_ := set $context $name $value }}{{ end }}
{{- end }}
securityContext: {{- toYaml $context | nindent 2 }}
{{- with .Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ . | quote }}
  {{- end }}
{{- end }}
{{- range $field := list "nodeSelector" "tolerations" "priorityClassName" }}
{{- with get $.Values $field }}
{{ $field }}: {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}
{{- end }}

{{- define "keystead.containerSecurity" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
{{- end }}

{{- define "keystead.container" -}}
image: {{ include "keystead.image" . | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
{{ include "keystead.containerSecurity" . }}
{{- end }}

{{/*
The pod of the IdP or the operator. Takes root, component, command, account, settings (those that follow from other
values) and graceSeconds; optionally port, volumes and annotations.
*/}}
{{- define "keystead.pod" -}}
{{- $values := .root.Values }}
{{- $own := get $values .component }}
{{- $settings := merge (dict "KEYSTEAD_ISSUER" $values.issuer "KEYSTEAD_OPS_LISTEN" (printf ":%d" (int $own.opsPort))) .settings }}
{{- if $values.traces.endpoint }}
{{- $_ := set $settings "KEYSTEAD_OTLP_ENDPOINT" $values.traces.endpoint }}
{{- $_ = set $settings "KEYSTEAD_TRACE_RATIO" $values.traces.ratio }}
{{- $_ = set $settings "OTEL_SERVICE_NAME" .account }}
{{- end }}

{{- $masterKey := include "keystead.masterKeySecret" .root }}
{{- $secrets := dict "KEYSTEAD_MASTER_KEY" (dict "secret" $masterKey "key" $values.masterKey.key) }}
{{- with $values.masterKey.previousKey }}
{{- $_ := set $secrets "KEYSTEAD_MASTER_KEY_PREVIOUS" (dict "secret" $masterKey "key" .) }}
{{- end }}
{{- if eq $values.database.type "bundled" }}
{{- if $values.database.existing.secret }}{{ fail "database.existing.secret is set: also set database.type to existing" }}{{ end }}
{{- $_ := set $settings "KEYSTEAD_DATABASE_URL" "postgres://keystead@keystead-postgres:5432/keystead" }}
{{- else if eq $values.database.type "cloudnativepg" }}
{{- $_ := set $secrets "KEYSTEAD_DATABASE_URL" (dict "secret" "keystead-database-app" "key" "uri") }}
{{- else }}
{{- $_ := required "database.type is existing: set database.existing.secret" $values.database.existing.secret }}
{{- $_ = set $secrets "KEYSTEAD_DATABASE_URL" $values.database.existing }}
{{- if and (eq .component "operator") $values.database.existing.operatorSecret }}
{{- $_ = set $secrets "KEYSTEAD_DATABASE_URL" (dict "secret" $values.database.existing.operatorSecret "key" $values.database.existing.key) }}
{{- $_ = set $settings "KEYSTEAD_NO_MIGRATE" true }}
{{- end }}
{{- end }}

{{- $derived := concat (keys $settings) (keys $secrets) }}
{{- range $given := list $values $own }}
{{- range $name := concat (keys $given.settings) (keys $given.secretSettings) | sortAlpha }}
{{- if has (trimSuffix "_FILE" $name) $derived }}
{{- fail (printf "the chart sets %s from its other values: remove it from the settings" $name) }}
{{- end }}
{{- end }}
{{- range $name, $value := $given.settings }}{{ $_ := set $settings $name $value }}{{ end }}
{{- range $name, $value := $given.secretSettings }}{{ $_ := set $secrets $name $value }}{{ end }}
{{- end }}
{{- $volumes := concat (.volumes | default list) $values.extraVolumes $own.extraVolumes -}}

metadata:
  labels:
    {{- include "keystead.selector" . | nindent 4 }}
    {{- with $values.podLabels }}{{ toYaml . | nindent 4 }}{{ end }}
  {{- with merge (.annotations | default dict) $own.podAnnotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  serviceAccountName: {{ .account }}
  automountServiceAccountToken: {{ eq .component "operator" }}
  terminationGracePeriodSeconds: {{ .graceSeconds }}
  {{- include "keystead.podBasics" .root | nindent 2 }}
  affinity:
    {{- with $own.affinity }}
    {{- toYaml . | nindent 4 }}
    {{- else }}
    podAntiAffinity:
      preferredDuringSchedulingIgnoredDuringExecution:
        - weight: 100
          podAffinityTerm:
            topologyKey: kubernetes.io/hostname
            labelSelector:
              matchLabels: {{- include "keystead.selector" $ | nindent 16 }}
    {{- end }}
  topologySpreadConstraints:
    {{- with $own.topologySpreadConstraints }}
    {{- toYaml . | nindent 4 }}
    {{- else }}
    - topologyKey: topology.kubernetes.io/zone
      maxSkew: 1
      whenUnsatisfiable: ScheduleAnyway
      labelSelector:
        matchLabels: {{- include "keystead.selector" $ | nindent 10 }}
    {{- end }}
  containers:
    - name: keystead
      {{- include "keystead.container" .root | nindent 6 }}
      args: [{{ .command }}]
      env:
        {{- range $name, $value := $settings }}
        - name: {{ $name }}
          value: {{ include "keystead.settingText" (list $value) | quote }}
        {{- end }}
        {{- range $name, $_ := $secrets }}
        - name: {{ $name }}_FILE
          value: /var/run/keystead/{{ $name }}
        {{- end }}
        {{- if eq $values.database.type "bundled" }}
        - name: PGPASSWORD
          valueFrom:
            secretKeyRef: {name: keystead-postgres, key: password}
        {{- end }}
        {{- with concat $values.extraEnv $own.extraEnv }}{{ toYaml . | nindent 8 }}{{ end }}
      ports:
        {{- with .port }}
        - {name: http, containerPort: {{ . }}, protocol: TCP}
        {{- end }}
        - {name: ops, containerPort: {{ $own.opsPort }}, protocol: TCP}
      # The port opens once the migrations have run, which may take a while.
      startupProbe:
        httpGet: {path: /healthz, port: ops}
        periodSeconds: 2
        failureThreshold: 300
      livenessProbe:
        httpGet: {path: /healthz, port: ops}
        timeoutSeconds: 5
      readinessProbe:
        httpGet: {path: /readyz, port: ops}
        periodSeconds: 5
        timeoutSeconds: 3
      resources: {{- toYaml $own.resources | nindent 8 }}
      volumeMounts:
        - {name: secrets, mountPath: /var/run/keystead, readOnly: true}
        {{- range $volumes }}
        - {name: {{ .name | quote }}, mountPath: {{ .mountPath | quote }}, readOnly: true}
        {{- end }}
  volumes:
    - name: secrets
      projected:
        sources:
          {{- range $name, $source := $secrets }}
          - secret:
              name: {{ $source.secret | quote }}
              items: [{key: {{ $source.key | quote }}, path: {{ $name }}}]
          {{- end }}
    {{- range $volumes }}
    - {{- omit . "mountPath" | toYaml | nindent 6 }}
    {{- end }}
{{- end }}

{{/* A setting's value, given in a list of one. Through JSON, or a large number would be written as 1e+06. */}}
{{- define "keystead.settingText" -}}
{{- $value := first . }}
{{- range $index, $item := ternary $value . (kindIs "slice" $value) }}
{{- if $index }},{{ end }}{{ kindIs "string" $item | ternary $item (toJson $item) }}
{{- end }}
{{- end }}
