// Ends TLS in front of the IdP, as an ingress does.
import { readFileSync } from "node:fs";
import { request as forward } from "node:http";
import { createServer } from "node:https";
import { input } from "./script.js";

const { port, target, certificate, key } = input;

createServer({ cert: readFileSync(certificate), key: readFileSync(key) }, (request, response) => {
  const { method, headers } = request;
  const forwarded = forward(`${target}${request.url}`, { method, headers }, (reply) =>
    reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
  );
  request.pipe(forwarded.on("error", () => response.destroy()));
}).listen(port, "127.0.0.1", () => console.log("listening"));
