// Walks through the demo page of `keystead dev`, and answers with the modules that it lists at each node.
import assert from "node:assert/strict";
import { review, signIn, withPage } from "./browser.js";
import { answer, input } from "./script.js";

await withPage(async (page) => {
  await page.goto(`${input.url}/callback?code=forged&state=forged`);
  assert.match(await page.getByRole("alert").innerText(), /not started here/);

  await page.goto(input.url);
  await review(page, "demo-start");
  await page.getByRole("link", { name: "Sign in" }).click();
  await signIn(page, input.user);
  await page.getByRole("heading", { name: "You are signed in" }).waitFor();
  const text = await page.innerText("main");
  for (const claim of ['"typ": "at+jwt"', '"tid": "harbor"', '"workspaceRole": "owner"', `"email": "${input.user.email}"`]) {
    assert(text.includes(claim), claim);
  }

  const modules = {};
  for (const node of await page.locator("nav a").allInnerTexts()) {
    await page.getByRole("link", { name: node, exact: true }).click();
    await page.waitForURL(`${input.url}?node=${node}`);
    modules[node] = (await page.locator("td:first-child").allInnerTexts()).sort();
    if (node === "coast") await review(page, "demo-signed-in");
  }

  await page.getByRole("link", { name: "Sign out" }).click();
  await page.waitForURL(/\/oidc\/logout/);
  await page.goto(input.url);
  await page.getByRole("link", { name: "Sign in" }).click();
  await page.locator("input[name=email]").waitFor();
  answer(modules);
});
