import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import Provider from "oidc-provider";

const LOGIN_PAGE = `<!doctype html><title>Provider</title><link rel="icon" href="data:,">
<form method="post"><label>Account <input name="account"></label><button>Log in</button></form>`;

function newKey() {
  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  return { ...privateKey.export({ format: "jwk" }), kid: "only" };
}

/**
 * A real OpenID Connect provider on loopback, which insists on PKCE. `people` gives each subject's claims.
 * Like Entra, it has `xms_edov` in place of `email_verified`. Like Google, it cannot be made to check somebody again.
 */
export async function startIdentityProvider(redirectUri: string, like?: "Entra" | "Google") {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const client = { name: "Kete", issuer, clientId: "rehita", clientSecret: "a secret: with + signs" };
  const people: Record<string, { email: string; email_verified?: boolean; xms_edov?: boolean | string }> = {};
  const faults = { publishesOtherKey: false };
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: client.clientId,
        client_secret: client.clientSecret,
        redirect_uris: [redirectUri],
        token_endpoint_auth_method: "client_secret_post",
        id_token_signed_response_alg: "ES256",
      },
    ],
    jwks: { keys: [newKey()] },
    cookies: { keys: ["for tests"] },
    claims: { email: ["email", like === "Entra" ? "xms_edov" : "email_verified"] },
    conformIdTokenClaims: !like,
    pkce: { methods: ["S256"], required: () => true },
    features: { devInteractions: { enabled: false } },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_context, sub) => ({ accountId: sub, claims: () => ({ sub, ...people[sub] }) }),
  });

  provider.use(async (context, next) => {
    if (like !== "Google") return next();
    const { prompt, ...query } = context.query;
    delete query.max_age;
    if (prompt === "login") context.throw(400, "Invalid prompt");
    context.query = query;
    await next();
    if (context.path.startsWith("/.well-known/")) context.body.claims_supported = ["sub", "email", "email_verified"];
  });

  const serve = provider.callback();
  server.on("request", async (request, response) => {
    if (request.url === "/jwks" && faults.publishesOtherKey) {
      const keys = [{ ...newKey(), d: undefined }];
      return void response.setHeader("content-type", "application/json").end(JSON.stringify({ keys }));
    }
    if (!request.url!.startsWith("/interaction/")) return serve(request, response);
    if (request.method === "GET") return void response.setHeader("content-type", "text/html").end(LOGIN_PAGE);
    const accountId = new URLSearchParams(await text(request)).get("account");
    if (!accountId) return provider.interactionFinished(request, response, { error: "access_denied" });
    const grant = new provider.Grant({ accountId, clientId: client.clientId });
    grant.addOIDCScope("openid email");
    await provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  });

  /** Does what a new browser would, and gives the query that it is sent back with. A blank account declines. */
  async function logIn(start: string, account: string): Promise<string> {
    const jar = new Map<string, string>();
    let url = new URL(start);
    while (url.origin === issuer) {
      const form = url.pathname.startsWith("/interaction/") && {
        method: "POST",
        body: new URLSearchParams({ account }),
      };
      const headers = { cookie: [...jar.values()].join("; ") };
      const response = await fetch(url, { ...form, headers, redirect: "manual" });
      for (const cookie of response.headers.getSetCookie()) jar.set(cookie.split("=")[0]!, cookie.split(";")[0]!);
      const [location, body] = [response.headers.get("location"), await response.text()];
      if (!location) throw new Error(`The provider answered ${response.status}: ${body}`);
      url = new URL(location, url);
    }
    return url.search;
  }

  function stop(): void {
    server.close();
    server.closeAllConnections();
  }
  return { client, people, faults, logIn, stop };
}
