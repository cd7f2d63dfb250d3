// Serves the script of the single-page recipe, with openid-client as the browser's own modules, and visits it.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { allow, signIn, withPage } from "./browser.js";
import { answer, input } from "./script.js";

const { origin, script, user } = input;
const modules = new URL("node_modules", import.meta.url).href;
const packages = ["openid-client", "oauth4webapi", "jose/errors", "jose/jwe/compact/decrypt"];
const imports = Object.fromEntries(packages.map((name) => [name, import.meta.resolve(name).slice(modules.length)]));
const html = `<!doctype html><title>Planner</title>
  <script type="importmap">${JSON.stringify({ imports })}</script><script type="module">${script}</script>`;

const server = createServer(async (request, response) => {
  const { pathname } = new URL(request.url, origin);
  const isModule = pathname.endsWith(".js");
  response.setHeader("content-type", isModule ? "text/javascript" : "text/html");
  response.end(isModule ? await readFile(new URL(modules + pathname)) : html);
});
await once(server.listen(Number(new URL(origin).port), "127.0.0.1").unref(), "listening");

answer(
  await withPage(async (page) => {
    await page.goto(origin, { waitUntil: "commit" });
    await signIn(page, user);
    await allow(page);
    return page.getByText("Hello").innerText();
  }),
);
