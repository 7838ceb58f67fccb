const seeOther = (path: string): Response => new Response(null, { status: 303, headers: { Location: path } });

/** A page of an earlier release posts its form here. Its draft still holds the steps before that one. */
export const POST = (): Response => seeOther("/transfer?updated");
export const GET = (): Response => seeOther("/transfer");
