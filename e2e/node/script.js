// How a script talks to the Rust test that runs it: JSON in, JSON out.

/** What the test passed. */
export const input = JSON.parse(process.env.SCRIPT_INPUT ?? "{}");

/** Hands a value back to the test. */
export function answer(value) {
  console.log(JSON.stringify(value));
}

/** How an openid-client call ended: "ok", the OAuth error, or the HTTP status of a challenge. */
export async function outcome(call) {
  try {
    await call;
    return "ok";
  } catch (error) {
    // A Basic challenge cannot carry the error, so the token endpoint leaves it in the body.
    if (error.cause?.[0]?.scheme === "basic") return (await error.response.json()).error;
    return error.error ?? error.status ?? Promise.reject(error);
  }
}
