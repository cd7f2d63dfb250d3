// Runs the WebAuthn call of a form with `data-passkey`, then posts its result in the field `credential`.

const toBytes = (text) => Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
const toText = (buffer) =>
  btoa(String.fromCharCode(...new Uint8Array(buffer))).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");

// By hand, since password managers that stand in for the browser often lack its JSON methods.
async function call({ publicKey }) {
  publicKey.challenge = toBytes(publicKey.challenge);
  const named = [publicKey.user ?? [], publicKey.excludeCredentials ?? [], publicKey.allowCredentials ?? []].flat();
  for (const entry of named) entry.id = toBytes(entry.id);
  const { id, rawId, type, response } = await navigator.credentials[publicKey.user ? "create" : "get"]({ publicKey });
  const parts = ["clientDataJSON", "attestationObject", "authenticatorData", "signature", "userHandle"];
  const given = parts.filter((part) => response[part]).map((part) => [part, toText(response[part])]);
  return { id, rawId: toText(rawId), type, response: Object.fromEntries(given), extensions: {} };
}

const form = document.querySelector("form[data-passkey]");
form.querySelector("button").addEventListener("click", async (event) => {
  event.preventDefault();
  try {
    form.elements.credential.value = JSON.stringify(await call(JSON.parse(form.dataset.passkey)));
    form.submit();
  } catch {
    form.querySelector("[role=alert]").hidden = false;
  }
});
