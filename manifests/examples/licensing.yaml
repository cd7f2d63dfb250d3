# What the product is made of, and what the workspace has bought. The effective modules are:
#
#   harbor, inland      shipments, tracking
#   coast, east-depot   shipments, tracking, customs
#   west-depot          shipments   (tracking is suspended there, and customs depends on it)
apiVersion: keystead.dev/v1alpha1
kind: Module
metadata: {name: shipments, namespace: keystead}
spec: {displayName: Shipments, alwaysOn: true}
---
apiVersion: keystead.dev/v1alpha1
kind: Module
metadata: {name: tracking, namespace: keystead}
spec: {displayName: Live tracking, dependsOn: [shipments]}
---
apiVersion: keystead.dev/v1alpha1
kind: Module
metadata: {name: customs, namespace: keystead}
spec: {displayName: Customs filing, dependsOn: [tracking], nodeTypes: [region, depot]}
---
apiVersion: keystead.dev/v1alpha1
kind: ModuleLicense
metadata: {name: harbor-tracking, namespace: keystead}
spec:
  workspace: harbor
  modules: [tracking]
  limits: {seats: 25}
---
apiVersion: keystead.dev/v1alpha1
kind: ModuleLicense
metadata: {name: coast-customs, namespace: keystead}
spec:
  workspace: harbor
  node: coast
  modules: [customs]
  state: Trial
  limits:
    usage: {filings: 500}
---
apiVersion: keystead.dev/v1alpha1
kind: ModuleLicense
metadata: {name: west-depot-tracking, namespace: keystead}
spec:
  workspace: harbor
  node: west-depot
  modules: [tracking]
  state: Suspended
