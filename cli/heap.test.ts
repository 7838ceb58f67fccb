import { AsyncLocalStorage } from "node:async_hooks";
import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { unchained } from "./heap";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc") as () => void;

test("an error kept from one request's turn does not keep the request that came next", async () => {
  const schedule = unchained(setImmediate);
  const requests = new AsyncLocalStorage<object>();
  const kept: Error[] = [];
  function finishFirst(words: string) {
    kept.push(new Error(words));
  }
  function startSecond() {
    const request = {};
    requests.run(request, () => schedule(Object));
    return new WeakRef(request);
  }

  schedule(finishFirst, "Rendered");
  const second = startSecond();
  await nextTurn();
  await nextTurn();
  collectGarbage();
  requests.disable();

  expect(second.deref()).toBeUndefined();
  expect(kept).toMatchObject([{ message: "Rendered" }]);
});
