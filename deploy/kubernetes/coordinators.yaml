# Gives each coordinator its name, such as coordinator-1.coordinators.geores.svc.
apiVersion: v1
kind: Service
metadata:
  name: coordinators
spec:
  clusterIP: None
  # They must find each other in order to become ready.
  publishNotReadyAddresses: true
  selector: {app: geores, role: coordinator}
  ports:
    - {name: clients, port: 7420}
    - {name: routes, port: 7421}
    - {name: raft, port: 7422}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: coordinators
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: geores, role: coordinator}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: coordinator
spec:
  serviceName: coordinators
  replicas: 3
  # The pods are then named like their profiles.
  ordinals: {start: 1}
  # A new cluster forms only once all have started.
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app: geores, role: coordinator}
  template:
    metadata:
      labels: {app: geores, role: coordinator}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      affinity:
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels: {app: geores, role: coordinator}
      containers:
        - name: coordinator
          image: geores
          args: [coordinator, --data, /data/geores, --listen, 0.0.0.0, --log-format, json]
          env:
            - {name: GEORES_PROFILE, value: /profile}
            - name: POD
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
          volumeMounts:
            - {name: profiles, mountPath: /profile, subPathExpr: $(POD), readOnly: true}
            - {name: data, mountPath: /data}
          startupProbe:
            exec: {command: [/bin/geores, health]}
            timeoutSeconds: 10
            failureThreshold: 60
          livenessProbe:
            exec: {command: [/bin/geores, health]}
            timeoutSeconds: 10
            periodSeconds: 20
          readinessProbe:
            exec: {command: [/bin/geores, health, --ready]}
            timeoutSeconds: 10
          resources:
            requests: {cpu: "1", memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
      volumes:
        - name: profiles
          projected:
            defaultMode: 288 # 0440
            sources:
              - secret:
                  name: coordinator-1
                  items:
                    - {key: profile.json, path: coordinator-1/profile.json}
                    - {key: authority.pem, path: coordinator-1/authority.pem}
                    - {key: certificate.pem, path: coordinator-1/certificate.pem}
                    - {key: key.pem, path: coordinator-1/key.pem}
              - secret:
                  name: coordinator-2
                  items:
                    - {key: profile.json, path: coordinator-2/profile.json}
                    - {key: authority.pem, path: coordinator-2/authority.pem}
                    - {key: certificate.pem, path: coordinator-2/certificate.pem}
                    - {key: key.pem, path: coordinator-2/key.pem}
              - secret:
                  name: coordinator-3
                  items:
                    - {key: profile.json, path: coordinator-3/profile.json}
                    - {key: authority.pem, path: coordinator-3/authority.pem}
                    - {key: certificate.pem, path: coordinator-3/certificate.pem}
                    - {key: key.pem, path: coordinator-3/key.pem}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 50Gi}
