import {
  type Answer,
  describeError,
  DocumentError,
  NoAnswerError,
  NotSentError,
  type RequestRules,
  SrsClient,
} from "@/lib/registry/protocols/srs";
import { exitStatus } from "../exit-status";
import { printXml } from "../file-command";
import { type ConnectionFlags, loadConnection } from "./connection-flags";
import { readDocument } from "./read-document";

interface SendFlags extends ConnectionFlags, RequestRules {}

/** Standard output gets the reply only if it can be trusted, so a script can never act on a forged one. */
export async function sendFile(file: string, flags: SendFlags): Promise<number> {
  const xml = await readDocument(file);
  const client = new SrsClient(await loadConnection(flags));
  try {
    return report(await client.sendXml(xml, { allowWildcardUpdate: flags.allowWildcardUpdate }));
  } catch (error) {
    if (error instanceof DocumentError) {
      printXml(error.exchange.reply.xml);
      console.error(error.message);
      return statusFor([error.error.ErrorId]);
    }
    if (error instanceof NotSentError) console.error(`${error.message} Nothing was sent.`);
    else if (error instanceof NoAnswerError) {
      console.error(`${error.message}\nA write may have been made: look up its ActionId before you send it again.`);
    } else throw error;
    return exitStatus.noAnswer;
  } finally {
    client.close();
  }
}

function report({ exchange, results }: Answer): number {
  printXml(exchange.reply.xml);
  for (const [index, result] of results.entries()) {
    const name = `${result.response.Action}[${index + 1}]`;
    if (!result.ok) console.error(`${name}: ${describeError(result.error, exchange.request.xml)}`);
    else if (
      result.response.Action === "DomainUpdate" &&
      result.response.Domain.length === 0 &&
      !result.response.Rows
    ) {
      console.error(`${name}: the reply lists no domain, so the filter may have matched none.`);
    }
  }
  return statusFor(results.flatMap((result) => (result.ok ? [] : [result.error.ErrorId])));
}

function statusFor(errorIds: string[]): number {
  if (errorIds.includes("UNDETERMINED_RESULT")) return exitStatus.noAnswer;
  return errorIds.length > 0 ? exitStatus.refused : exitStatus.done;
}
