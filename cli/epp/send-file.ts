import {
  decodeCommand,
  describeResult,
  EppClient,
  explainResult,
  NoAnswerError,
  NotSentError,
} from "@/lib/registry/protocols/epp";
import { type NamedElement, parseXml, readText, resolveNamespaces } from "@/lib/registry/protocols/xml";
import { exitStatus } from "../exit-status";
import { printXml } from "../file-command";
import { readInput } from "../srs/read-input";
import { type EppFlags, loadEppConnection } from "./connection-flags";

/** Standard output gets the reply only if it answers this command, so a script can never act on another's. */
export async function sendFile(file: string, flags: EppFlags): Promise<number> {
  const xml = readText(await readInput(file));
  // A registry takes only the extensions that were named at login.
  const alsoUse = [...new Set(namespacesIn(resolveNamespaces(parseXml(xml))))];
  const client = new EppClient({ ...(await loadEppConnection(flags)), alsoUse });
  try {
    if (decodeCommand(xml).kind !== "hello") return await sendCommand(client, xml);
    printXml((await client.hello()).xml);
    return exitStatus.done;
  } catch (error) {
    if (error instanceof NotSentError) {
      console.error(`${error.message} Nothing was sent.`);
      return error.reason === "login" ? exitStatus.refused : exitStatus.noAnswer;
    }
    if (!(error instanceof NoAnswerError)) throw error;
    console.error(`${error.message}\nA write may have been made: read the object before you send it again.`);
    return exitStatus.noAnswer;
  } finally {
    await client.close();
  }
}

async function sendCommand(client: EppClient, xml: string): Promise<number> {
  const { ok, response, exchange } = await client.sendXml(xml);
  printXml(exchange.reply);
  if (ok) return exitStatus.done;
  console.error(describeResult(response, exchange.request));
  return explainResult(response).outcome === "unknown" ? exitStatus.noAnswer : exitStatus.refused;
}

function namespacesIn({ namespace, children }: NamedElement): string[] {
  return [namespace, ...children.flatMap((child) => (typeof child === "string" ? [] : namespacesIn(child)))];
}
