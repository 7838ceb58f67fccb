import { spawn } from "node:child_process";
import { once } from "node:events";
import { dirname, join } from "node:path";

export const root = dirname(import.meta.dirname);

const noTelemetry = { NEXT_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1", npm_config_update_notifier: "false" };

/** @typedef {{ env?: Record<string, string | undefined>, show?: boolean }} RunOptions */

/**
 * Progress goes to standard error, which leaves standard output to a command's result.
 * @param {string} message
 */
export function say(message) {
  console.error(message);
}

/**
 * Runs a program in the checkout. If it fails, or we are told to stop, this process ends after it.
 * Unless `show` is set, its output is held back and printed only if it fails.
 * @param {string} program
 * @param {string[]} args
 * @param {RunOptions} [options]
 */
export async function run(program, args, { env, show = false } = {}) {
  const child = spawn(program, args, {
    cwd: root,
    env: { ...process.env, ...noTelemetry, ...env },
    stdio: show ? "inherit" : ["ignore", "pipe", "pipe"],
    // In a group of its own, so that a build's workers can be stopped with it.
    detached: !show,
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (text) => (output += text));

  let stopped = false;
  const stop = () => {
    if (!stopped && child.pid) process.kill(show ? child.pid : -child.pid, show ? "SIGINT" : "SIGKILL");
    stopped = true;
  };
  const signals = ["SIGINT", "SIGTERM", "SIGHUP", "disconnect", "exit"];
  for (const signal of signals) process.on(signal, stop);
  // A launcher that forked us shows progress of its own.
  const ticker = show || process.send ? undefined : showSeconds();
  await once(child, "close");
  ticker?.();
  for (const signal of signals) process.off(signal, stop);

  if (!stopped && child.exitCode === 0) return;
  if (!stopped) await new Promise((done) => process.stderr.write(output, done));
  process.exit(child.exitCode || 1);
}

/**
 * Runs an installed package's script.
 * @param {string} script Its path under node_modules.
 * @param {string[]} args
 * @param {RunOptions & { nodeFlags?: string[] }} [options]
 */
export function runTool(script, args, { nodeFlags = [], ...options } = {}) {
  return run(process.execPath, [...nodeFlags, join(root, "node_modules", script), ...args], options);
}

/** Shows that a quiet step is still going. Returns the way to stop. */
function showSeconds() {
  const { isTTY } = process.stderr;
  const step = isTTY ? 1 : 20;
  let seconds = 0;
  const timer = setInterval(() => process.stderr.write(`  ${(seconds += step)} s${isTTY ? "\r" : "\n"}`), step * 1000);
  return () => {
    clearInterval(timer);
    if (isTTY) process.stderr.write("\x1b[K");
  };
}
