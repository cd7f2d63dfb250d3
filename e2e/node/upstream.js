// npm's oidc-provider as an upstream provider. Its login page takes an account's id and asks nothing more.
import { text } from "node:stream/consumers";
import { exportJWK, generateKeyPair } from "jose";
import Provider from "oidc-provider";
import { input } from "./script.js";

const { issuer, client, accounts } = input;
const { privateKey } = await generateKeyPair("RS256", { extractable: true });

const provider = new Provider(issuer, {
  clients: [client],
  jwks: { keys: [await exportJWK(privateKey)] },
  cookies: { keys: [crypto.randomUUID()] },
  pkce: { required: () => true },
  claims: { email: ["email", "email_verified"], profile: ["name", "groups"] },
  features: { devInteractions: { enabled: false } },
  findAccount: (_, sub) => accounts[sub] && { accountId: sub, claims: () => ({ sub, ...accounts[sub] }) },
});

provider.use(async (context, next) => {
  if (!context.path.startsWith("/interaction/")) return next();
  const { params } = await provider.interactionDetails(context.req, context.res);
  if (context.method === "GET") {
    context.body = `<!doctype html><title>Upstream</title>
      <form method="post"><label>Account <input name="account"></label><button>Continue</button></form>`;
    return;
  }
  const accountId = new URLSearchParams(await text(context.req)).get("account");
  const grant = new provider.Grant({ accountId, clientId: params.client_id });
  grant.addOIDCScope(params.scope);
  const result = { login: { accountId }, consent: { grantId: await grant.save() } };
  context.status = 303;
  context.redirect(await provider.interactionResult(context.req, context.res, result));
});

provider.listen(Number(new URL(issuer).port), "127.0.0.1");
