// openid-client logs in with a pushed request and DPoP, then tries its tokens with the right key, another, and none.
import { decodeJwt, calculateJwkThumbprint, exportJWK } from "jose";
import * as oidc from "openid-client";
import { codeFlow, discover, listen } from "./application.js";
import { signIn, withPage } from "./browser.js";
import { answer, input, outcome } from "./script.js";

const { secret, user, redirectUri } = input;
const config = await discover(secret);
await listen(redirectUri);
const keys = await oidc.randomDPoPKeyPair();
const DPoP = oidc.getDPoPHandle(config, keys);
const otherKey = { DPoP: oidc.getDPoPHandle(config, await oidc.randomDPoPKeyPair()) };

const { tokens, unpushed } = await withPage(async (page) => ({
  unpushed: await outcome(codeFlow(page, config, { redirectUri, DPoP }, async () => {})),
  tokens: await codeFlow(page, config, { redirectUri, pushed: true, DPoP }, () => signIn(page, user)),
}));
const refreshed = await oidc.refreshTokenGrant(config, tokens.refresh_token, undefined, { DPoP });
const userInfo = (options) => outcome(oidc.fetchUserInfo(config, refreshed.access_token, user.id, options));

answer({
  unpushed,
  tokenType: refreshed.token_type,
  thumbprint: await calculateJwkThumbprint(await exportJWK(keys.publicKey)),
  confirmation: decodeJwt(refreshed.access_token).cnf,
  userInfo: { rightKey: await userInfo({ DPoP }), otherKey: await userInfo(otherKey), noKey: await userInfo() },
});
