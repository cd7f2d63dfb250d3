{{- $idp := dict "root" . "component" "idp" "name" "keystead" }}
apiVersion: policy/v1
kind: PodDisruptionBudget
{{ include "keystead.metadata" $idp }}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {{- include "keystead.selector" $idp | nindent 6 }}
{{- with .Values.idp.autoscaling }}
{{- if .enabled }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
{{ include "keystead.metadata" $idp }}
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: keystead}
  minReplicas: {{ .minReplicas }}
  maxReplicas: {{ .maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: {{ .targetCPUUtilization }}}
{{- end }}
{{- end }}
