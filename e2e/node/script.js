// How a script talks to the Rust test that runs it: JSON in, JSON out.

/** What the test passed. */
export const input = JSON.parse(process.env.SCRIPT_INPUT ?? "{}");

/** Hands a value back to the test. */
export function answer(value) {
  console.log(JSON.stringify(value));
}
