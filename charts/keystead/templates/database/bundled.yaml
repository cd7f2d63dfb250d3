{{- if eq .Values.database.type "bundled" }}
{{- $database := dict "root" . "component" "database" "name" "keystead-postgres" }}
{{- $bundled := .Values.database.bundled }}
apiVersion: v1
kind: ConfigMap
{{ include "keystead.metadata" $database }}
data:
  # A role of its own, since a superuser bypasses row-level security.
  keystead.sql: |
    \getenv password APPLICATION_PASSWORD
    CREATE ROLE keystead LOGIN PASSWORD :'password';
    CREATE DATABASE keystead OWNER keystead;
---
apiVersion: v1
kind: Service
{{ include "keystead.metadata" $database }}
spec:
  selector: {{- include "keystead.selector" $database | nindent 4 }}
  ports:
    - {name: postgres, port: 5432, targetPort: postgres, protocol: TCP}
---
apiVersion: apps/v1
kind: StatefulSet
{{ include "keystead.metadata" $database }}
spec:
  serviceName: keystead-postgres
  replicas: 1
  selector:
    matchLabels: {{- include "keystead.selector" $database | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "keystead.selector" $database | nindent 8 }}
        {{- with .Values.podLabels }}{{ toYaml . | nindent 8 }}{{ end }}
    spec:
      automountServiceAccountToken: false
      {{- include "keystead.podBasics" . | nindent 6 }}
      containers:
        - name: postgres
          image: {{ $bundled.image | quote }}
          {{- include "keystead.containerSecurity" . | nindent 10 }}
          env:
            - {name: PGDATA, value: /data/postgres}
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: {name: keystead-postgres, key: superuser-password}
            - name: APPLICATION_PASSWORD
              valueFrom:
                secretKeyRef: {name: keystead-postgres, key: password}
          ports:
            - {name: postgres, containerPort: 5432, protocol: TCP}
          # Over TCP, because the server that runs the first script listens on its socket only.
          readinessProbe:
            exec:
              command: [pg_isready, --host=127.0.0.1, --username=postgres]
            periodSeconds: 5
            timeoutSeconds: 3
          resources: {{- toYaml $bundled.resources | nindent 12 }}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: setup, mountPath: /docker-entrypoint-initdb.d, readOnly: true}
            - {name: socket, mountPath: /var/run/postgresql}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - {name: setup, configMap: {name: keystead-postgres}}
        - {name: socket, emptyDir: {}}
        - {name: scratch, emptyDir: {}}
  volumeClaimTemplates:
    - apiVersion: v1
      kind: PersistentVolumeClaim
      metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $bundled.storageClass }}
        storageClassName: {{ . | quote }}
        {{- end }}
        resources:
          requests: {storage: {{ $bundled.size | quote }}}
{{- end }}
