#!/usr/bin/env node
import { existsSync } from "node:fs";

const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Rehita needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(2);
}

// A checkout brings itself up to date first. An installed package has no source, and is already built.
const webBuilder = new URL("../scripts/build-web.js", import.meta.url);
const inCheckout = existsSync(webBuilder);
if (inCheckout) await (await import("../scripts/build.js")).buildCommand();

/** @type {typeof import("../cli/main")} */
const { main } = await import(new URL("../dist/main.js", import.meta.url).href);
await main(process.argv.slice(2), inCheckout ? { webBuilder } : {});
