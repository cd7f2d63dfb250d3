# A customer, and the tree of places at which it can hold licences:
#
#   harbor
#   |- coast
#   |  |- east-depot
#   |  `- west-depot
#   `- inland
apiVersion: keystead.dev/v1alpha1
kind: Workspace
metadata: {name: harbor, namespace: keystead}
spec:
  displayName: Harbor Logistics
  domains: [harbor.example]
  members:
    - {email: demo@harbor.example, role: owner} # `keystead dev` makes this account
  nodes:
    - {id: coast, type: region}
    - {id: east-depot, type: depot, parent: coast}
    - {id: west-depot, type: depot, parent: coast}
    - {id: inland, type: region}
