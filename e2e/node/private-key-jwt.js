// openid-client authenticates with a signed assertion: as it should, with a foreign key, and with one assertion twice.
import { generateKeyPair, importJWK } from "jose";
import * as oidc from "openid-client";
import { discover } from "./application.js";
import { answer, input, outcome } from "./script.js";

const { secret, privateKey } = input;
const key = await importJWK(privateKey, "ES256");
const grant = async (authentication) => oidc.clientCredentialsGrant(await discover(secret, authentication));
const fixedId = oidc.PrivateKeyJwt(key, { [oidc.modifyAssertion]: (_, claims) => void (claims.jti = "used-twice") });

answer({
  tokens: await grant(oidc.PrivateKeyJwt(key)),
  foreignKey: await outcome(grant(oidc.PrivateKeyJwt((await generateKeyPair("ES256")).privateKey))),
  firstUse: await outcome(grant(fixedId)),
  secondUse: await outcome(grant(fixedId)),
});
