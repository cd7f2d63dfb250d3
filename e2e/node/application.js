// A web application built on openid-client, which knows nothing but its Secret and its redirect URI.
import { once } from "node:events";
import { createServer } from "node:http";
import * as oidc from "openid-client";

/** Discovers the issuer that the Secret names. Signatures of ID tokens are checked too, which is optional. */
export function discover(secret, authentication = oidc.ClientSecretBasic(secret["client-secret"])) {
  return oidc.discovery(new URL(secret.issuer), secret["client-id"], undefined, authentication, {
    execute: [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks],
    timeout: 90,
  });
}

/** Serves an empty page on the port of `url`, so that the browser has somewhere to return to. */
export async function listen(url) {
  const server = createServer((_, response) => response.end("The application"));
  await once(server.listen(Number(new URL(url).port), "127.0.0.1").unref(), "listening");
}

/** Runs the code flow with PKCE, state and nonce. `atIssuer` does the user's part. Returns the tokens. */
export async function codeFlow(page, config, { redirectUri, scope = "openid profile email", pushed, DPoP }, atIssuer) {
  const checks = {
    pkceCodeVerifier: oidc.randomPKCECodeVerifier(),
    expectedState: oidc.randomState(),
    expectedNonce: oidc.randomNonce(),
  };
  const parameters = {
    redirect_uri: redirectUri,
    scope,
    state: checks.expectedState,
    nonce: checks.expectedNonce,
    code_challenge: await oidc.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
    code_challenge_method: "S256",
  };
  const start = pushed
    ? await oidc.buildAuthorizationUrlWithPAR(config, parameters, { DPoP })
    : oidc.buildAuthorizationUrl(config, parameters);
  await page.goto(start.href);
  await atIssuer();
  await page.waitForURL((url) => url.href.startsWith(redirectUri));
  return oidc.authorizationCodeGrant(config, new URL(page.url()), checks, undefined, { DPoP });
}
