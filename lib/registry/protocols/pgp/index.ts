export type { PrivateKey, PublicKey } from "openpgp";
export { describeKey, type KeyDescription } from "./describe-key";
export { dropSha3, withoutSha3 } from "./drop-sha3";
export { type GeneratedKey, generateKey } from "./generate-key";
export { PgpError, type PgpFault } from "./pgp-error";
export type { PgpOptions } from "./policy";
export { type KeySource, readPrivateKey, readPublicKeys } from "./read-keys";
export { signDetached, type Signer, verifyDetached } from "./signatures";
