// openid-client logs in, refreshes and reads UserInfo, knowing only its Secret.
import * as oidc from "openid-client";
import { codeFlow, discover, listen } from "./application.js";
import { allow, review, signIn, withPage } from "./browser.js";
import { answer, input } from "./script.js";

const { secret, user, redirectUri } = input;
const config = await discover(secret);
await listen(redirectUri);

const first = await withPage((page) =>
  codeFlow(page, config, { redirectUri }, async () => {
    await review(page, "login");
    await signIn(page, { ...user, password: "not the password" });
    await page.getByRole("alert").waitFor();
    await review(page, "login-refused");
    await signIn(page, user);
    await page.getByRole("button", { name: "Allow" }).waitFor();
    await review(page, "consent");
    await allow(page);
  }),
);
const refreshed = await oidc.refreshTokenGrant(config, first.refresh_token);
const userInfo = await oidc.fetchUserInfo(config, refreshed.access_token, first.claims().sub);
answer({ first, refreshed, identity: first.claims(), userInfo });
