const STEPS_IN_A_LOG = 4;

export function say(message: string): void {
  process.stdout.write(`${message}\n`);
}

/** Counts in place on a terminal, and in a few lines in a log. */
export function createCounter(label: string): (done: number, total: number) => void {
  let lastStep = -1;
  return (done, total) => {
    const line = `${label}… ${done} of ${total}`;
    const step = Math.floor((done / total) * STEPS_IN_A_LOG);
    if (process.stdout.isTTY) process.stdout.write(`\r${line}${done < total ? "" : "\n"}`);
    else if (step > lastStep) say(line);
    lastStep = step;
  };
}
