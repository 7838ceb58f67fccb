import { fork } from "node:child_process";
import { once } from "node:events";
import { say } from "./progress";
import { PartStopped, type Service } from "./serve";

const REMINDER_MS = 15_000;

/** Starts a checkout's build of the screens. Returns the way to wait for it. */
export async function startWebBuild({ lifetime }: Service, script: URL): Promise<() => Promise<void>> {
  const began = Date.now();
  const { exited } = await lifetime.start(
    () => {
      const child = fork(script, { detached: true });
      return { child, exited: once(child, "exit") };
    },
    (build) => build.child.kill() && build.exited,
  );
  const finished = exited.then(([status]) => {
    if (status !== 0) lifetime.fail(new PartStopped("The portal could not be built."));
  });
  return async () => {
    const reminder = setInterval(
      () => say(`Still building… ${Math.round((Date.now() - began) / 1000)} s`),
      REMINDER_MS,
    );
    await Promise.race([finished, lifetime.ended()]).finally(() => clearInterval(reminder));
  };
}
