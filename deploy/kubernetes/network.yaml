# Every link checks certificates; this is a second fence. Workers take no connection.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: closed
spec:
  podSelector:
    matchLabels: {app: geores}
  policyTypes: [Ingress]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: coordinators
spec:
  podSelector:
    matchLabels: {app: geores, role: coordinator}
  policyTypes: [Ingress]
  ingress:
    # Workers and clients, and Prometheus if GEORES_HTTP opens its port.
    - ports: [{port: 7420}, {port: 7423}]
    - ports: [{port: 7421}, {port: 7422}]
      from:
        - podSelector:
            matchLabels: {app: geores, role: coordinator}
