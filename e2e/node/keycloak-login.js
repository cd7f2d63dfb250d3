// An application's users sign in at Keycloak, each having picked a button or given an email address.
import { codeFlow, discover, listen } from "./application.js";
import { review, withPage } from "./browser.js";
import { answer, input } from "./script.js";

const { secret, redirectUri, logins } = input;
const config = await discover(secret);
await listen(redirectUri);

async function signIn(page, { button, email, password }) {
  await page.context().clearCookies();
  let samlResponse;
  const watch = (request) => {
    if (request.url().endsWith("/acs")) samlResponse = atob(new URLSearchParams(request.postData()).get("SAMLResponse"));
  };
  page.on("request", watch);
  const tokens = await codeFlow(page, config, { redirectUri, scope: "openid profile email groups" }, async () => {
    if (button) {
      await page.getByText(button).click();
    } else {
      await review(page, "login-email-first");
      await page.fill("input[name=email]", email);
      await page.press("input[name=email]", "Enter");
    }
    await page.fill("#username", email);
    await page.fill("#password", password);
    await page.click("#kc-login");
  });
  page.off("request", watch);
  return { identity: tokens.claims(), samlResponse };
}

answer(
  await withPage(async (page) => {
    const results = [];
    for (const login of logins) results.push(await signIn(page, login));
    return results;
  }),
);
