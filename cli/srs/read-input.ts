import { createReadStream } from "node:fs";
import { xmlLimits } from "@/lib/registry/protocols/xml";

/** Something that the user gave cannot be used. The message names it, and is fit to print as it is. */
export class InputError extends Error {
  override readonly name = "InputError";
}

const causes: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

export function nameOf(file: string): string {
  return file === "-" ? "standard input" : file;
}

/** A file's bytes, or standard input's for "-". It stops reading at the limit. */
export async function readInput(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of (file === "-" ? process.stdin : createReadStream(file)) as AsyncIterable<Buffer>) {
      length += chunk.length;
      if (length > xmlLimits.bytes) throw new Error("it is larger than the limit of 32 MB");
      chunks.push(chunk);
    }
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot read ${nameOf(file)}: ${causes[code] ?? message}.`);
  }
  return Buffer.concat(chunks);
}
