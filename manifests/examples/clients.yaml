# The page at /demo, which only `keystead dev` serves. A loopback redirect URI takes any port.
apiVersion: keystead.dev/v1alpha1
kind: OAuthClient
metadata: {name: demo, namespace: keystead}
spec:
  clientId: demo
  displayName: Keystead demo
  type: Public
  scopes: [openid, profile, email, groups]
  redirectUris:
    - http://127.0.0.1/demo/callback
    - http://localhost/demo/callback
    - http://[::1]/demo/callback
---
# A service that calls an API on its own behalf. The Secret `dispatch-oauth` gets its id and secret.
apiVersion: keystead.dev/v1alpha1
kind: OAuthClient
metadata: {name: dispatch, namespace: keystead}
spec:
  clientId: dispatch
  grantTypes: [client_credentials]
  scopes: [shipments:read]
  accessToken:
    audiences: [shipments-api]
---
apiVersion: v1
kind: Namespace
metadata: {name: portal}
---
# A web application in its team's own namespace, so its id is portal.web. Its Secret also has the keys that the
# application reads from its environment, and gets a new client secret every month.
apiVersion: keystead.dev/v1alpha1
kind: OAuthClient
metadata: {name: web, namespace: portal}
spec:
  displayName: Customer portal
  redirectUris: [http://localhost:3000/auth/callback]
  postLogoutRedirectUris: [http://localhost:3000/]
  secret:
    template:
      OIDC_ISSUER: "{{ issuer }}"
      OIDC_CLIENT_ID: "{{ clientId }}"
      OIDC_CLIENT_SECRET: "{{ clientSecret }}"
    rotation: {every: 30d, overlap: 24h}
