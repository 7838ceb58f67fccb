import type { Fault } from "./model";
import type { Registry } from "./registry";
import type { Finding, Outcome } from "./writes";

/** One call of a Registry's method, or one page of a method that gives pages. */
export interface Call<Result> {
  name: string;
  args: unknown[];
  make(): Promise<Result>;
  /** False where the result shows that the registry was not asked. */
  asked(result: Result): boolean;
}

type Around = <Result>(call: Call<Result>) => Promise<Result>;

const local: (keyof Registry)[] = ["retire", "close"];
const paged: (keyof Registry)[] = ["readQueue"];

/** Any protocol's Registry, with each call that may reach the registry made through `around`. */
export function interceptCalls(registry: Registry, around: Around): Registry {
  return new Proxy(registry, {
    get(target, name: keyof Registry) {
      const member: unknown = Reflect.get(target, name);
      if (typeof member !== "function" || !Object.hasOwn(target, name) || local.includes(name)) return member;
      return (...args: unknown[]): unknown => {
        const begin = (): unknown => Reflect.apply(member, target, args);
        if (asksNothing(args)) return begin();
        if (paged.includes(name)) return eachPage(begin() as AsyncIterable<unknown>, name, around);
        return around({ name, args, make: async () => begin(), asked: () => true });
      };
    },
  });
}

/** An empty list is answered with no request. */
function asksNothing([first]: unknown[]): boolean {
  return Array.isArray(first) && first.length === 0;
}

async function* eachPage(all: AsyncIterable<unknown>, name: string, around: Around): AsyncGenerator<unknown> {
  const pages = all[Symbol.asyncIterator]();
  try {
    for (let first = true; ; first = false) {
      // Finding that the last page was the last takes no request.
      const page = await around({ name, args: [], make: () => pages.next(), asked: ({ done }) => first || !done });
      if (page.done) return;
      yield page.value;
    }
  } finally {
    await pages.return?.();
  }
}

/** Writes give their faults instead of throwing them: one for each, if it failed. An ordinary refusal is an answer. */
export function faultsIn(name: string, result: unknown): (Fault | undefined)[] {
  if (name !== "send" && name !== "enquire") return [undefined];
  return ([result].flat() as (Outcome | Finding)[]).map((answer) =>
    "fault" in answer && (answer.state !== "refused" || answer.fault.severe) ? answer.fault : undefined,
  );
}
