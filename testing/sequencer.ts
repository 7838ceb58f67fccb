import { BaseSequencer, type TestSpecification } from "vitest/node";

/** Short files whose tests are slow. With no earlier run to go by, vitest would leave them to end the run alone. */
const SLOW = /\/cli\/|\/contract\.test\.ts$/;

export class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification) => Number(SLOW.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}
