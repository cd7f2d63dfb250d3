// Makes a key pair for a client that authenticates with private_key_jwt.
import { exportJWK, generateKeyPair } from "jose";
import { answer } from "./script.js";

const { publicKey, privateKey } = await generateKeyPair("ES256", { extractable: true });
answer({ public: await exportJWK(publicKey), private: await exportJWK(privateKey) });
