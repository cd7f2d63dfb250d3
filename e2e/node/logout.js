// openid-client revokes the tokens of one login and logs another out, and sees both through introspection.
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { createRemoteJWKSet, jwtVerify } from "jose";
import * as oidc from "openid-client";
import { codeFlow, discover, listen } from "./application.js";
import { signIn, withPage } from "./browser.js";
import { answer, input, outcome } from "./script.js";

const { secret, user, redirectUri, afterLogout, backchannelPort } = input;
const config = await discover(secret);
await listen(redirectUri);

const backchannel = createServer(async (request, response) => {
  const token = new URLSearchParams(await text(request)).get("logout_token");
  response.end();
  const keys = createRemoteJWKSet(new URL(config.serverMetadata().jwks_uri), { timeoutDuration: 90_000 });
  const expected = { issuer: secret.issuer, audience: secret["client-id"], typ: "logout+jwt" };
  const { payload } = await jwtVerify(token, keys, expected);
  backchannel.emit(payload.sid, payload);
});
await once(backchannel.listen(backchannelPort, "127.0.0.1"), "listening");

const logIn = (page) => codeFlow(page, config, { redirectUri }, () => signIn(page, user));
const stateOf = async (tokens) => ({
  access: await oidc.tokenIntrospection(config, tokens.access_token),
  refresh: await outcome(oidc.refreshTokenGrant(config, tokens.refresh_token)),
});

const revoked = await withPage(logIn);
const beforeRevocation = await oidc.tokenIntrospection(config, revoked.access_token);
await oidc.tokenRevocation(config, revoked.refresh_token);
const afterRevocation = await stateOf(revoked);

const logout = await withPage(async (page) => {
  const tokens = await logIn(page);
  const notice = once(backchannel, tokens.claims().sid, { signal: AbortSignal.timeout(120_000) });
  const parameters = { id_token_hint: tokens.id_token, post_logout_redirect_uri: afterLogout, state: "bye" };
  await page.goto(oidc.buildEndSessionUrl(config, parameters).href);
  const [returnedTo, state] = [page.url(), await stateOf(tokens)];
  // This waits for the login form, which a session that had survived would skip.
  await logIn(page);
  return { returnedTo, state, notice: (await notice)[0] };
});

backchannel.close();
answer({ beforeRevocation, afterRevocation, logout });
