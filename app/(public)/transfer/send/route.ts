import { cookies } from "next/headers";
import { draftCookie } from "@/app/(public)/transfer/current-draft";
import { DRAFT_SECONDS, type Fields } from "@/lib/channels/transfer-page/draft";
import { postForm } from "@/lib/channels/transfer-page/post-form";
import { clientAddress } from "@/lib/platform/abuse/client-address";
import { readSmallBody } from "@/lib/platform/request-body";
import { getPortal } from "@/server/portal";

/** Longer than any field allows, so that what is cut is still refused. */
const MAX_FIELD_LENGTH = 2_001;

function isFromOurPage({ headers }: Request): boolean {
  const origin = headers.get("origin");
  if (origin === null || origin === getPortal().config.publicUrl) return true;
  return URL.canParse(origin) && new URL(origin).host === headers.get("host");
}

async function readForm(request: Request): Promise<Fields | undefined> {
  const bytes = await readSmallBody(request);
  if (!bytes) return undefined;
  const fields = [...new URLSearchParams(bytes.toString())];
  return Object.fromEntries(fields.map(([name, value]) => [name, value.slice(0, MAX_FIELD_LENGTH)]));
}

/** A plain post and a redirect, not a server action, so that the browser's Back works the same with or without script. */
export async function POST(request: Request): Promise<Response> {
  if (!isFromOurPage(request)) return new Response("This form can be sent only from our own page.", { status: 403 });
  const form = await readForm(request);
  if (!form) return new Response("A form can hold at most 1 MB.", { status: 413 });

  const jar = await cookies();
  const { name, secure } = draftCookie();
  const visitor = { token: jar.get(name)?.value, address: clientAddress(request.headers) };
  const { path, token } = await postForm(getPortal(), visitor, form);
  if (token) jar.set(name, token, { httpOnly: true, sameSite: "lax", secure, path: "/", maxAge: DRAFT_SECONDS });
  return new Response(null, { status: 303, headers: { Location: path } });
}

export function GET(): Response {
  return new Response(null, { status: 303, headers: { Location: "/transfer" } });
}
