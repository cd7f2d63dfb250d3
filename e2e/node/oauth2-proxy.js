// Serves a page behind oauth2-proxy, and visits it through the proxy.
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { allow, signIn, withPage } from "./browser.js";
import { answer, input } from "./script.js";

const { proxy, pagePort, user, logoutUrl } = input;

const application = createServer(({ headers }, response) => {
  response.setHeader("content-type", "text/plain");
  response.end(JSON.stringify({ email: headers["x-forwarded-email"], token: headers["x-forwarded-access-token"] }));
});
await once(application.listen(pagePort, "127.0.0.1").unref(), "listening");

answer(
  await withPage(async (page) => {
    const visit = async () => (await page.goto(`${proxy}/page`)).json();
    await page.goto(`${proxy}/page`);
    await signIn(page, user);
    await allow(page);
    await page.waitForURL(`${proxy}/page`);

    const first = await visit();
    let later = first;
    for (let attempt = 0; attempt < 200 && later.token === first.token; attempt++) {
      await sleep(500);
      later = await visit();
    }

    await page.goto(`${proxy}/oauth2/sign_out?${new URLSearchParams({ rd: logoutUrl })}`);
    const afterLogout = page.url();
    await page.goto(`${proxy}/page`);
    return { first, later, afterLogout, asksForPassword: await page.isVisible("input[name=password]") };
  }),
);
