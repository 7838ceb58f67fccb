/** A program of a user's own, which imports the installed package. It prints the status of the domain that it is given. */
export const consumer = `
import { readFileSync } from "node:fs";
import { parsePayload, Payload, writePayload } from "rehita/core";
import { decodeCommand, encodeCommand } from "rehita/epp";
import { readPrivateKey, readPublicKeys, SrsClient } from "rehita/srs";

const { srs } = JSON.parse(readFileSync("rehita-data/sandbox/connections.json", "utf8"));
const client = new SrsClient({
  url: srs.url,
  registrarId: srs.accounts.registrar.id,
  signingKey: await readPrivateKey(readFileSync(srs.accounts.registrar.sign)),
  registryKeys: await readPublicKeys(readFileSync(srs.verify)),
  certificate: readFileSync(srs.certificate),
});
const result = await client.send({ Action: "Whois", DomainName: process.argv[2] });
if (result.ok) {
  console.log(result.response.Domain[0]?.Status);
  // @ts-expect-error: this is no error if the package's types have been lost.
  result.response.NoSuchField;
}
client.close();

const decoded = decodeCommand(encodeCommand({ type: "domain:info", name: process.argv[2] }));
if (decoded.kind !== "command" || decoded.command.type !== "domain:info") throw new Error("EPP did not read back.");
if (decoded.command.name !== process.argv[2]) throw new Error("EPP changed the name.");
// @ts-expect-error: the same, for the EPP library.
decoded.command.noSuchField;

const payload = parsePayload(writePayload(Payload.of({ "domain-name": process.argv[2] })));
if (payload.get("domain-name") !== process.argv[2]) throw new Error("CORE changed the name.");
// @ts-expect-error: the same, for the CORE library.
payload.noSuchField;
`;
