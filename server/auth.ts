import "server-only";
import NextAuth, { CredentialsSignin, type NextAuthConfig, type User } from "next-auth";
import Credentials from "next-auth/providers/credentials";
import { z } from "zod";
import { roles } from "@/lib/office/access/roles";
import { endSession, SESSION_SECONDS } from "@/lib/office/access/sessions";
import { signInAsRole } from "@/lib/office/access/sign-in-as-role";
import { signInWithPassword } from "@/lib/office/access/sign-in-with-password";
import { clientAddress } from "@/lib/platform/abuse/client-address";
import { Problem } from "@/lib/platform/problem";
import { ownCookie } from "@/server/own-cookie";
import { getPortal } from "./portal";

/** Carries a Problem's words through next-auth, which hides those of any other error. */
export class SignInRefused extends CredentialsSignin {
  constructor(readonly reason: string) {
    super();
  }
}

// The "user" that next-auth puts in the cookie is only the id of a Session row. Who it is, is read on each request.
async function admit(sessionId: Promise<string>): Promise<User> {
  try {
    return { id: await sessionId };
  } catch (error) {
    throw error instanceof Problem ? new SignInRefused(error.message) : error;
  }
}

function configure(): NextAuthConfig {
  const portal = getPortal();
  const { name, secure } = ownCookie("session");
  return {
    secret: portal.secrets.derive("sign-in cookies").toString("base64"),
    // No link or redirect is ever built from the Host header, and next-auth's own routes are not served.
    trustHost: true,
    useSecureCookies: secure,
    cookies: {
      sessionToken: { name },
      callbackUrl: { name: ownCookie("callback").name },
      csrfToken: { name: ownCookie("csrf").name },
    },
    session: { strategy: "jwt", maxAge: SESSION_SECONDS },
    providers: [
      Credentials({
        id: "password",
        authorize: ({ email, password }, request) =>
          admit(
            signInWithPassword(portal, {
              email: String(email),
              password: String(password),
              address: clientAddress(request.headers),
            }),
          ),
      }),
      Credentials({
        id: "role",
        authorize: ({ role }, request) =>
          admit(signInAsRole(portal, z.enum(roles).parse(role), request.headers.get("host") ?? "")),
      }),
      // Single sign-on has started the session already, and needs only the cookie.
      Credentials({ id: "started", authorize: ({ sessionId }) => ({ id: String(sessionId) }) }),
    ],
    callbacks: { session: ({ session, token }) => ({ expires: session.expires, user: { id: token.sub } }) },
    events: {
      async signOut(event) {
        if ("token" in event && event.token?.sub) await endSession(portal, event.token.sub);
      },
    },
    logger: {
      error(err) {
        if (!(err instanceof CredentialsSignin)) portal.log.warn({ err }, "A sign-in or its cookie failed");
      },
    },
  };
}

export const { auth, signIn, signOut } = NextAuth(configure);
