import type { IncomingMessage } from "node:http";

/** Next.js's own limit for an action, which it applies only once the whole body has come, and with no reason given. */
const MAX_FORM_BYTES = 1_024 * 1_024;

export const FORM_TOO_LARGE = "A form can hold at most 1 MB.";

/** Call it as the request arrives. What is under /api/ has limits of its own, and its own way to refuse. */
export function isFormTooLarge(request: IncomingMessage): Promise<boolean> {
  const { url = "", headers } = request;
  if (url.startsWith("/api/")) return Promise.resolve(false);
  if (!headers["transfer-encoding"]) return Promise.resolve(Number(headers["content-length"]) > MAX_FORM_BYTES);

  // Counted as it is fed in, since reading it would leave nothing for Next.js.
  return new Promise((resolve) => {
    const push = request.push.bind(request);
    let size = 0;
    request.push = (chunk: Buffer | null) => {
      size += chunk?.length ?? 0;
      if (!chunk || size <= MAX_FORM_BYTES) push(chunk);
      if (!chunk || size > MAX_FORM_BYTES) resolve(size > MAX_FORM_BYTES);
      return true;
    };
  });
}
