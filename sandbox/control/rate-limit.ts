export const REQUESTS_PER_SECOND = 15;
const WINDOW_SECONDS = 5;

/** A rolling average for each registrar, so a short burst passes. A refused request is not counted. */
export class RateLimit {
  enabled = true;
  readonly #times = new Map<number, number[]>();

  constructor(private readonly realTime: () => Date) {}

  count(registrarId: number): { allowed: boolean; perSecond: number } {
    if (!this.enabled) return { allowed: true, perSecond: 0 };
    const now = this.realTime().getTime();
    const recent = (this.#times.get(registrarId) ?? []).filter((time) => Math.abs(now - time) < WINDOW_SECONDS * 1000);
    const perSecond = (recent.length + 1) / WINDOW_SECONDS;
    const allowed = perSecond <= REQUESTS_PER_SECOND;
    this.#times.set(registrarId, allowed ? [...recent, now] : recent);
    return { allowed, perSecond };
  }
}
