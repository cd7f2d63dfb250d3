// openid-client runs the device grant while the user approves it in a browser.
import * as oidc from "openid-client";
import { discover } from "./application.js";
import { allow, review, signIn, withPage } from "./browser.js";
import { answer, input } from "./script.js";

const { secret, user, scope } = input;
const config = await discover(secret, oidc.None());
const device = await oidc.initiateDeviceAuthorization(config, { scope });

const approval = withPage(async (page) => {
  await page.goto(device.verification_uri);
  await signIn(page, user);
  await page.fill("input[name=user_code]", device.user_code);
  await review(page, "device-code");
  await page.press("input[name=user_code]", "Enter");
  await page.getByRole("button", { name: "Allow" }).waitFor();
  await review(page, "device-consent");
  await allow(page);
  await review(page, "device-done");
});
const [tokens] = await Promise.all([oidc.pollDeviceAuthorizationGrant(config, device), approval]);
answer(tokens);
