import type { Config } from "@/lib/platform/config";
import { tryPort } from "@/lib/platform/ports";
import { Problem } from "@/lib/platform/problem";

export async function requireFreePort({ host, port }: Config): Promise<void> {
  try {
    await tryPort(port, host);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (code === "EADDRINUSE") throw new Problem(`Port ${port} is already in use. Free it, or set another PORT.`);
    if (code === "EACCES") throw new Problem(`This user may not listen on port ${port}. Set PORT to 1024 or above.`);
    throw new Problem(`HOST must be an address of this machine, and ${host} is not (${code}).`, { cause });
  }
}
