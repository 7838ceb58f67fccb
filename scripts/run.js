import { spawn } from "node:child_process";
import { once } from "node:events";
import { dirname, join } from "node:path";

export const root = dirname(import.meta.dirname);

const quiet = {
  NEXT_TELEMETRY_DISABLED: "1",
  CHECKPOINT_DISABLE: "1",
  PRISMA_HIDE_UPDATE_MESSAGE: "1",
  npm_config_update_notifier: "false",
};

/** @param {string} message */
export function say(message) {
  console.error(message);
}

/**
 * Runs a program in the checkout. If it fails, or we are told to stop, this process ends after it.
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string | undefined>} [env]
 */
export async function run(program, args, env = {}) {
  const child = spawn(program, args, {
    cwd: root,
    stdio: "inherit",
    env: { ...process.env, ...quiet, ...env },
  });
  let stopped = false;
  /** @param {NodeJS.Signals} signal */
  const forward = (signal) => {
    stopped = true;
    child.kill(signal);
  };
  process.on("SIGINT", forward).on("SIGTERM", forward);
  await once(child, "exit");
  process.off("SIGINT", forward).off("SIGTERM", forward);
  if (stopped || child.exitCode !== 0) process.exit(child.exitCode || 1);
}

/**
 * Runs an installed package's script.
 * @param {string} script Its path under node_modules.
 * @param {string[]} args
 * @param {Record<string, string | undefined>} [env]
 */
export function runTool(script, args, env) {
  return run(process.execPath, [join(root, "node_modules", script), ...args], env);
}
