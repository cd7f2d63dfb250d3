// The pages that stand between a provider's answer and a session.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { signIn, visitor, withPage } from "./browser.js";
import { answer, input } from "./script.js";

const { issuer, user, mail } = input;

async function mailedLink() {
  for (let attempt = 0; attempt < 900; attempt++) {
    const files = existsSync(mail) ? readdirSync(mail) : [];
    const link = files.map((name) => readFileSync(join(mail, name), "utf8")).join().match(/http\S+ticket=[\w-]+/);
    if (link) return link[0];
    await setTimeout(100);
  }
  assert.fail("no link was mailed");
}

await withPage(async (page) => {
  const { press, follow, look } = visitor(page, "linking");
  const signInUpstream = async (account) => {
    await page.fill("input[name=account]", account);
    await press("Continue");
  };

  await page.goto(`${issuer}/login`);
  await page.fill("input[name=email]", "bo@mercy.example");
  await press("Continue");
  await signInUpstream("ada");
  await look("Choose an account", "other-address");
  await press("Continue as ada@mercy.example");

  await page.getByRole("button", { name: "Send the link" }).waitFor();
  await look("Connect Mercy", "by-mail");
  await press("Send the link");
  await look("Check your email", "mailed");
  await page.goto(await mailedLink());
  await look("Connect Mercy", "confirm");
  await press("Connect");
  await page.getByText("Signed in as ada@mercy.example").waitFor();

  await page.goto(`${issuer}/login?method=password`);
  await signIn(page, user);
  await page.getByText(`Signed in as ${user.email}`).waitFor();
  await page.goto(`${issuer}/sso/start/keystead.staff`);
  await signInUpstream("ada");
  await look("Choose an account", "other-session");
  await press(`Stay signed in as ${user.email}`);

  await follow("Your account");
  await page.getByText("Suspended", { exact: true }).waitFor();
  await look("Your account", "suspended");
});

answer("done");
