import { spawnSync } from "node:child_process";
import { lchownSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { Problem } from "@/lib/platform/problem";
import type { Binaries } from "./binaries";

const NOBODY = 65534;

/** A way to run a program as someone other than root, which PostgreSQL insists on. */
export interface Disguise {
  prefix: string[];
  /** Who must own the files, seen from outside. */
  owner: number;
  ids?: { uid: number; gid: number };
}

// The first two can still enter root's private folders. Containers may forbid both.
export const disguises: Disguise[] = [
  { prefix: ["unshare", "--user", "--map-user=1000", "--map-group=1000"], owner: 0 },
  {
    prefix: [
      "setpriv",
      `--reuid=${NOBODY}`,
      `--regid=${NOBODY}`,
      "--clear-groups",
      "--inh-caps=+dac_override",
      "--ambient-caps=+dac_override",
      "--securebits=+no_setuid_fixup",
    ],
    owner: NOBODY,
  },
  { prefix: [], owner: NOBODY, ids: { uid: NOBODY, gid: NOBODY } },
];

type Invocation = [string, string[], { cwd: string; env: NodeJS.ProcessEnv; uid?: number; gid?: number }];
export type Invoke = (program: string, ...args: string[]) => Invocation;

/** Finds the first build that can run in `folder`, and how, and gives the folder to the user it will run as. */
export function dropRoot(
  folder: string,
  builds: Iterable<Binaries>,
  choices = disguises,
): { binaries: Binaries; invoke: Invoke } {
  for (const binaries of builds) {
    const as =
      ({ prefix, ids }: Omit<Disguise, "owner">): Invoke =>
      (program, ...args) => {
        const [command = program, ...rest] = [...prefix, program, ...args];
        return [command, rest, { cwd: "/", env: binaries.env, ...ids }];
      };
    if (process.getuid?.() !== 0) return { binaries, invoke: as({ prefix: [] }) };

    for (const disguise of choices) {
      const invoke = as(disguise);
      const trial = invoke("/bin/sh", "-c", 'test -d "$1" && "$2" --version', "sh", folder, binaries.postgres);
      if (spawnSync(...trial).status === 0) {
        giveTo(disguise.owner, folder);
        return { binaries, invoke };
      }
    }
  }
  throw new Problem(
    `PostgreSQL will not run as root, and no other user can run it in ${folder}. ` +
      "Start Rehita as an ordinary user, or set DATABASE_URL to a server of your own.",
  );
}

function giveTo(owner: number, folder: string): void {
  const entries = readdirSync(folder).map((name) => join(folder, name));
  if ([folder, ...entries].every((path) => statSync(path, { throwIfNoEntry: false })?.uid === owner)) return;
  // Deepest first, so that an interrupted change is noticed next time.
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort().reverse()) {
    lchownSync(join(folder, name), owner, owner);
  }
  lchownSync(folder, owner, owner);
}
