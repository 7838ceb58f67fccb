import { type FormJob, formJob, type Watch } from "@/lib/platform/jobs/form-job";
import type { Platform } from "@/lib/platform/platform";

type Work<Input, Value> = Parameters<typeof formJob<Input & object, Value>>[0];

/** The same kind, but `trip` is called before each thing that its work tells the job. */
export function tripping<Input extends object, Value>(
  kind: FormJob<Input, Value>,
  trip: (said: string) => unknown,
): FormJob<Input, Value> {
  const definition = kind as FormJob<Input, Value> & Work<Input, Value>;
  const watched = (watch: Watch<Value>): Watch<Value> => ({
    soFar: watch.soFar,
    report: async (stage, ...figures) => (await trip(stage), watch.report(stage, ...figures)),
    keep: async (tx, value, then) => (await trip(then), watch.keep(tx, value, then)),
  });
  return formJob<Input, Value, Platform>({
    ...definition,
    work: (host, actor, input, watch) => definition.work(host, actor, input, watched(watch)),
  });
}

/** A trip that does as a crash does to the transaction in hand, at the nth time that this is said. */
export function crashAt(when: string, nth = 1) {
  return (said: string) => {
    if (said === when && (nth -= 1) === 0) throw new Error("Crashed");
  };
}
