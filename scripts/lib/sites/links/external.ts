import { messageOf } from "../../core/messages/errors.ts";
import { backOff } from "../../core/system/retry.ts";

// These say that robots are not welcome, not that the page is gone.
const GUARDED = [401, 403, 429, 999];

/** What is wrong with the address, or `undefined`. GET rather than HEAD, which many servers get wrong. */
export async function externalProblem(url: string): Promise<string | undefined> {
  for (let attempt = 0; ; attempt++) {
    let problem: string;
    try {
      const response = await fetch(url, { signal: AbortSignal.timeout(15_000), headers: { "user-agent": "slipway" } });
      await response.body?.cancel();
      if (response.ok || GUARDED.includes(response.status)) return undefined;
      problem = `answers ${response.status}`;
      if (response.status < 500) return problem;
    } catch (error) {
      problem = `cannot be reached (${messageOf(error)})`;
    }
    if (attempt === 1) return problem;
    await backOff(attempt);
  }
}
