{{- $idp := dict "root" . "component" "idp" "name" "keystead" }}
apiVersion: v1
kind: Service
{{ include "keystead.metadata" (merge (dict "annotations" .Values.service.annotations) $idp) }}
spec:
  type: {{ .Values.service.type }}
  selector: {{- include "keystead.selector" $idp | nindent 4 }}
  ports:
    - {name: http, port: {{ .Values.service.port }}, targetPort: http, protocol: TCP}
{{- if .Values.ingress.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
{{ include "keystead.metadata" (merge (dict "annotations" .Values.ingress.annotations) $idp) }}
spec:
  {{- with .Values.ingress.className }}
  ingressClassName: {{ . | quote }}
  {{- end }}
  tls:
    - hosts: [{{ include "keystead.host" . | quote }}]
      {{- with .Values.ingress.tlsSecret }}
      secretName: {{ . | quote }}
      {{- end }}
  rules:
    - host: {{ include "keystead.host" . | quote }}
      http:
        paths:
          {{- range include "keystead.paths" . | fromJsonArray }}
          - path: {{ . | quote }}
            {{- /* ingress-nginx refuses a dot in a path of the type Prefix. */}}
            pathType: {{ contains "." . | ternary "ImplementationSpecific" "Prefix" }}
            backend:
              service: {name: keystead, port: {name: http}}
          {{- end }}
{{- end }}
{{- if .Values.httpRoute.enabled }}
{{- if not .Values.httpRoute.parentRefs }}{{ fail "httpRoute.parentRefs is empty: name a Gateway" }}{{ end }}
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
{{ include "keystead.metadata" (merge (dict "annotations" .Values.httpRoute.annotations) $idp) }}
spec:
  parentRefs: {{- toYaml .Values.httpRoute.parentRefs | nindent 4 }}
  hostnames: [{{ include "keystead.host" . | quote }}]
  rules:
    - matches:
        {{- range include "keystead.paths" . | fromJsonArray }}
        - path: {type: PathPrefix, value: {{ . | quote }}}
        {{- end }}
      backendRefs:
        - {group: "", kind: Service, name: keystead, port: {{ .Values.service.port }}, weight: 1}
{{- end }}
