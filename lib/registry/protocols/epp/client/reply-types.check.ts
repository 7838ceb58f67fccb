// Never run: the type check fails if a command's type stops deciding its response's.
import type { EppClient } from "./epp-client";

export async function checkReplyTypes(client: EppClient): Promise<unknown[]> {
  const check = await client.send({ type: "domain:check", names: ["kea.nz"] });
  const available: boolean | undefined = check.response.data?.results[0]?.available;
  const { data } = (await client.send({ type: "poll:request" })).response;
  const gainer: string | undefined = data?.type === "domain:transfer" ? data.requestedBy : undefined;
  await client.send({ type: "domain:update", name: "kea.nz", extensions: { dnssec: { remove: { all: true } } } });
  // @ts-expect-error: a renewal must name the expiry that it extends.
  await client.send({ type: "domain:renew", name: "kea.nz" });
  // @ts-expect-error: a check has no expiry.
  const expiry: unknown = check.response.data?.expiresAt;
  return [available, gainer, expiry];
}
