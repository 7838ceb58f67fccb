import { join } from "node:path";
import { packageRoot } from "@/lib/platform/package-root";
import { testNode } from "./portal-process";

/** Passes on the exit status, and a request to stop. */
const ON_A_PTY = `
import os, pty, signal, sys
pid, terminal = pty.fork()
if pid == 0: os.execvp(sys.argv[1], sys.argv[1:])
signal.signal(signal.SIGTERM, lambda *_: os.kill(pid, signal.SIGTERM))
try:
    while data := os.read(terminal, 65536): os.write(1, data)
except OSError: pass
sys.exit(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))`;

/** A `command` for `Run`: rehita on a real terminal, all of whose output comes as `stdout`. It needs python3. */
export const onTerminal = ["python3", "-c", ON_A_PTY, ...testNode, join(packageRoot(), "testing/run-built.js")];

/** The lines that are left on the screen, once progress has been drawn over. */
export function screenOf(output: string): string[] {
  return output
    .split("\r\n")
    .slice(0, -1)
    .map((line) => line.split("\r").at(-1)!.replace("\x1b[K", ""));
}
