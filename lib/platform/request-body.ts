/** A request's body. Unlike the stream's own iterator, leaving it early does not cut the connection before a refusal. */
export async function* chunksOf({ body }: Request): AsyncGenerator<Uint8Array> {
  const reader = body?.getReader();
  for (let chunk; (chunk = (await reader?.read())?.value);) yield chunk;
}
