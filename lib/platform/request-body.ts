const MAX_SMALL_BYTES = 1_000_000;

/** A request's body. Unlike the stream's own iterator, leaving it early does not cut the connection before a refusal. */
export async function* chunksOf({ body }: Request): AsyncGenerator<Uint8Array> {
  const reader = body?.getReader();
  for (let chunk; (chunk = (await reader?.read())?.value);) yield chunk;
}

/** Undefined for a body of over 1 MB, of which no more is read. */
export async function readSmallBody(request: Request): Promise<Buffer | undefined> {
  if (Number(request.headers.get("content-length")) > MAX_SMALL_BYTES) return undefined;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunksOf(request)) {
    if ((size += chunk.length) > MAX_SMALL_BYTES) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
