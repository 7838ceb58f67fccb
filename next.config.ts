import type { NextConfig } from "next";

const contentSecurityPolicy = [
  "default-src 'self'",
  `script-src 'self' 'unsafe-inline'${process.env.NODE_ENV === "development" ? " 'unsafe-eval'" : ""}`,
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join("; ");

const config: NextConfig = {
  distDir: process.env.NEXT_DIST_DIR || ".next",
  outputFileTracingRoot: process.cwd(),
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
  experimental: { optimizePackageImports: ["radix-ui"] },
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
        { key: "Content-Security-Policy", value: contentSecurityPolicy },
        { key: "Referrer-Policy", value: "same-origin" },
        { key: "X-Content-Type-Options", value: "nosniff" },
      ],
    },
  ],
};

export default config;
