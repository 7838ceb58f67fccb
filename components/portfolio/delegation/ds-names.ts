const algorithms: Record<number, string> = {
  3: "DSA/SHA-1",
  5: "RSA/SHA-1",
  6: "DSA-NSEC3-SHA1",
  7: "RSASHA1-NSEC3-SHA1",
  8: "RSA/SHA-256",
  10: "RSA/SHA-512",
  13: "ECDSA P-256",
  14: "ECDSA P-384",
  15: "Ed25519",
  16: "Ed448",
};
const digestTypes: Record<number, string> = { 1: "SHA-1", 2: "SHA-256", 4: "SHA-384" };

const named =
  (names: Record<number, string>) =>
  (number: number): string =>
    names[number] ? `${number} (${names[number]})` : String(number);

export const namedAlgorithms = Object.keys(algorithms).map(Number);
export const namedDigestTypes = Object.keys(digestTypes).map(Number);
export const describeAlgorithm = named(algorithms);
export const describeDigestType = named(digestTypes);
