import type { Portal } from "@/lib/registry/operations/portal";
import { NoAnswerError } from "@/lib/registry/protocols/epp";
import { type Received, startPeer } from "./epp-peer";
import type { TestSandbox } from "./sandbox";

export interface Intercepted extends Received {
  /** Passes the command on, and gives the sandbox's reply. */
  forward(): Promise<string>;
}

type Rule = (command: Intercepted) => Promise<string | undefined> | string | undefined;

/** Stands between the portal and the sandbox, so that a test can answer as another registry would. */
export async function goBetween(portal: Portal, sandbox: TestSandbox) {
  const client = sandbox.epp.registrar;
  const rules = new Map<RegExp, Rule>();
  const peer = await startPeer(
    async (received) => {
      const forward = async () => (await client.sendXml(received.xml)).exchange.reply;
      const [, rule] = [...rules].find(([pattern]) => pattern.test(received.xml)) ?? [];
      try {
        return await (rule ? rule({ ...received, forward }) : forward());
      } catch (error) {
        // The sandbox has cut its connection, which is passed on too.
        if (!(error instanceof NoAnswerError)) throw error;
        received.socket.destroy();
      }
    },
    { greeting: (await client.hello()).xml },
  );
  const { host, port, certificate, password, clientCertificate, clientKey } = peer.options;
  const { id, settings } = await portal.db.connection.findFirstOrThrow({ where: { protocol: "epp" } });
  await portal.db.connection.update({
    where: { id },
    data: {
      settings: { ...(settings as object), host, port, certificate },
      sealedCredentials: portal.secrets.seal(JSON.stringify({ password, clientCertificate, clientKey })),
      revision: { increment: 1 },
    },
  });
  return {
    /** The first rule whose pattern a command matches answers it. It gives the way to drop the rule. */
    on(pattern: RegExp, rule: Rule) {
      rules.set(pattern, rule);
      return () => void rules.delete(pattern);
    },
    reset: () => rules.clear(),
    count: (pattern: RegExp) => peer.commands.filter((xml) => pattern.test(xml)).length,
  };
}
