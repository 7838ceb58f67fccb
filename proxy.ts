import { type NextRequest, NextResponse } from "next/server";

/** Tells a page its own address, so that signing in can lead back to it. It guards nothing. */
export function proxy(request: NextRequest): NextResponse {
  const headers = new Headers(request.headers);
  headers.set("x-rehita-path", request.nextUrl.pathname + request.nextUrl.search);
  return NextResponse.next({ request: { headers } });
}

// Next.js cuts the body of a request that it matches at 10 MB, so route handlers stay out.
export const config = { matcher: "/((?!api/|_next/|icon.svg).*)" };
