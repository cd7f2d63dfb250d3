# One key signs, and the next already waits in the JWKS. To rotate now, give the annotation a new value.
apiVersion: keystead.dev/v1alpha1
kind: SigningKey
metadata:
  name: default
  namespace: keystead
  # annotations: {keystead.dev/rotate: "1"}
spec:
  algorithm: RS256
  rotation: {every: 90d, publishAhead: 1h, overlap: 24h}
