/** The first wait after a passing fault. Every later wait is a multiple of it. */
export const retryUnitMs = (): number => Number(process.env.SLIPWAY_RETRY_MS) || 1000;

/** Waits twice as long for each attempt, counted from 0, up to thirty units. */
export function backOff(attempt: number): Promise<void> {
  return Bun.sleep(retryUnitMs() * Math.min(2 ** attempt, 30) * (0.75 + Math.random() / 2));
}

/** Asks until there is an answer, less and less often. Gives none once the time is up. */
export async function poll<Answer>(
  limitMs: number,
  ask: () => Promise<Answer | undefined>,
): Promise<Answer | undefined> {
  const deadline = Date.now() + limitMs;
  for (let round = 1; ; round++) {
    const answer = await ask();
    if (answer !== undefined || Date.now() >= deadline) return answer;
    await Bun.sleep(Math.min(Math.min(round, 10) * retryUnitMs(), deadline - Date.now()));
  }
}
