import { INERT_POLICY } from "./lib/office/access/inert-policy.js";

/** @type {import("next").NextConfig} */
const config = {
  distDir: process.env.NEXT_DIST_DIR || ".next",
  outputFileTracingRoot: process.cwd(),
  // Nothing reads the traces, and they are a fifth of the build's time.
  outputFileTracingExcludes: { "*": ["**/*"] },
  // Next.js leaves a tsconfig alone only if it extends another. Types are checked by tsc, apart from the build.
  typescript: { tsconfigPath: "tsconfig.next.json", ignoreBuildErrors: true },
  serverExternalPackages: [
    "@node-rs/argon2",
    "@prisma/adapter-pg",
    "@prisma/client",
    "nodemailer",
    "openpgp",
    "pg",
    "pino",
    "rate-limiter-flexible",
  ],
  // A page's title must come with the page. Next.js streams it afterwards to all but these browsers, and
  // with optimistic routing it draws a route that it has met before under an empty head.
  htmlLimitedBots: /.*/,
  experimental: { optimisticRouting: false, optimizePackageImports: ["radix-ui"], preloadEntriesOnStart: false },
  // In development Next.js would print each action's arguments, passwords and UDAIs among them.
  logging: { serverFunctions: false },
  images: { unoptimized: true },
  agentRules: false,
  devIndicators: false,
  poweredByHeader: false,
  // A browser asks for this whenever a page has not yet named its icon.
  rewrites: async () => [{ source: "/favicon.ico", destination: "/icon.svg" }],
  headers: async () => [
    {
      source: "/:path*",
      headers: [
        { key: "Cross-Origin-Opener-Policy", value: "same-origin" },
        { key: "Cross-Origin-Resource-Policy", value: "same-origin" },
        { key: "Permissions-Policy", value: "camera=(), geolocation=(), microphone=(), payment=(), usb=()" },
        { key: "Referrer-Policy", value: "same-origin" },
        { key: "X-Content-Type-Options", value: "nosniff" },
        { key: "X-Frame-Options", value: "DENY" },
      ],
    },
    // What proxy.ts does not match. It gives each page a policy of its own.
    {
      source: "/:path(api/.*|_next/.*|icon.svg.*)",
      headers: [{ key: "Content-Security-Policy", value: INERT_POLICY }],
    },
  ],
};

export default config;
