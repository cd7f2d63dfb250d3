{{/*
A Job with an account and rights that last only while it runs. Takes root, name, events, steps (the arguments of
`keystead cluster`, by container name) and grants (each with namespace and rules).
*/}}
{{- define "keystead.hook" }}
{{- $name := print "keystead-" .name }}
{{- $annotations := dict "helm.sh/hook" .events "helm.sh/hook-delete-policy" "before-hook-creation,hook-succeeded" }}
{{- $job := dict "root" .root "component" .name "name" $name "annotations" $annotations }}
{{- $first := dict "root" .root "component" .name "account" .name "annotations" (merge (dict "helm.sh/hook-weight" "-1") $annotations) }}
---
apiVersion: v1
kind: ServiceAccount
{{ include "keystead.metadata" (merge (dict "name" $name) $first) }}
{{- range .grants }}
{{- include "keystead.grant" (merge (dict "name" $.name "namespace" .namespace "rules" .rules) $first) }}
{{- end }}
---
apiVersion: batch/v1
kind: Job
{{ include "keystead.metadata" $job }}
spec:
  backoffLimit: 4
  ttlSecondsAfterFinished: 600
  template:
    metadata:
      labels:
        {{- include "keystead.selector" $job | nindent 8 }}
        {{- with .root.Values.podLabels }}{{ toYaml . | nindent 8 }}{{ end }}
    spec:
      serviceAccountName: {{ $name }}
      restartPolicy: Never
      {{- include "keystead.podBasics" .root | nindent 6 }}
      containers:
        {{- range $container, $arguments := .steps }}
        - name: {{ $container }}
          {{- include "keystead.container" $.root | nindent 10 }}
          args: {{ prepend $arguments "cluster" | toJson }}
          resources:
            requests: {cpu: 10m, memory: 32Mi}
            limits: {cpu: 1, memory: 256Mi}
        {{- end }}
{{- end }}
