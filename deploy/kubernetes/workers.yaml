apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
spec:
  replicas: 2
  selector:
    matchLabels: {app: geores, role: worker}
  template:
    metadata:
      labels: {app: geores, role: worker}
    spec:
      # Longer than --drain, after which a worker gives its tasks back.
      terminationGracePeriodSeconds: 300
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: worker
          image: geores
          args: [worker, --drain, 4m, --log-format, json]
          env:
            - {name: GEORES_PROFILE, value: /profile}
          volumeMounts:
            - {name: profile, mountPath: /profile, readOnly: true}
          # There is no liveness probe: a worker outlasts any outage by itself.
          readinessProbe:
            exec: {command: [/bin/geores, health]}
            timeoutSeconds: 10
            periodSeconds: 30
          # A worker takes its number of threads and its memory from these.
          resources:
            limits: {cpu: "4", memory: 8Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
      volumes:
        - name: profile
          secret:
            secretName: worker
            defaultMode: 288 # 0440
