// An application's user signs in at the upstream provider of upstream.js.
import * as oidc from "openid-client";
import { codeFlow, discover, listen } from "./application.js";
import { review, withPage } from "./browser.js";
import { answer, input } from "./script.js";

const { secret, redirectUri, button, account } = input;
const config = await discover(secret);
await listen(redirectUri);

const tokens = await withPage((page) =>
  codeFlow(page, config, { redirectUri }, async () => {
    await review(page, "login-with-provider");
    await page.getByText(button).click();
    await page.fill("input[name=account]", account);
    await page.getByRole("button", { name: "Continue" }).click();
  }),
);
answer({ identity: tokens.claims(), userInfo: await oidc.fetchUserInfo(config, tokens.access_token, tokens.claims().sub) });
