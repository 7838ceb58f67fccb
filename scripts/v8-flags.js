/**
 * V8's defaults suit a process that lives for days beside idle cores. A test's processes live for seconds on busy
 * ones, where optimising code that is only warm, and collecting a small nursery, cost more than they save.
 */
export const shortLivedFlags = [
  "--min-semi-space-size=32",
  "--max-semi-space-size=64",
  // Node will not start with a flag that it does not know, and later versions count calls instead.
  ...(process.versions.node.startsWith("20.")
    ? ["--interrupt-budget=250000", "--no-turbo-inlining", "--wasm-tiering-budget=200000000"]
    : []),
];
