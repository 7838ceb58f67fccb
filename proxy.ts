import { type NextRequest, NextResponse } from "next/server";
import { pagePolicy } from "@/lib/office/access/content-policy";

/** Gives a page its policy's nonce, and its own address so that signing in can lead back to it. It guards nothing. */
export function proxy(request: NextRequest): NextResponse {
  const nonce = Buffer.from(crypto.getRandomValues(new Uint8Array(18))).toString("base64");
  const policy = pagePolicy(nonce, process.env.NODE_ENV === "development");
  const headers = new Headers(request.headers);
  headers.set("x-rehita-path", request.nextUrl.pathname + request.nextUrl.search);
  // Next.js reads the nonce from the request, and marks its own scripts with it.
  headers.set("Content-Security-Policy", policy);
  return NextResponse.next({ request: { headers }, headers: { "Content-Security-Policy": policy } });
}

// Next.js cuts the body of a request that it matches at 10 MB, so route handlers stay out.
export const config = { matcher: "/((?!api/|_next/|icon.svg).*)" };
