import { setFlagsFromString } from "node:v8";

/** Where memory is plentiful, V8 lets the heap reach four times what is in use before it collects. */
export function keepHeapSmall(): void {
  setFlagsFromString("--heap-growing-percent=50");
}

/**
 * React ends each render by keeping an Error, whose stack holds the Immediate that it ran in, which on Node 20 still
 * points to the next Immediate, and so to another request. One request that stays in memory, as the first to load a
 * module does, would keep every later one on a busy server. A bound callback leaves its Immediate out of the stack.
 */
export function unchained(schedule: typeof setImmediate): typeof setImmediate {
  return new Proxy(schedule, {
    apply: (target, _this, [callback, ...args]: [() => void, ...unknown[]]): unknown =>
      Reflect.apply(target, undefined, [callback.bind(undefined), ...args]),
  });
}
