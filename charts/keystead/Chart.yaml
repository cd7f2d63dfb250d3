apiVersion: v2
name: keystead
description: An OpenID Connect provider that a platform team runs from Git
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.30.0-0"
keywords: [identity, oauth, oidc, operator]
