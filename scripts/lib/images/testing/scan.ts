import { UsageError } from "../../core/messages/errors.ts";
import type { Input } from "../../core/script/inputs.ts";

const SEVERITIES = ["LOW", "MEDIUM", "HIGH", "CRITICAL"];

/** Its value is the list that Trivy takes, or empty. */
export const scan: Input<string> = {
  description: `Fail on Trivy's findings of this severity or above, before any tag moves. One of ${SEVERITIES.join(", ")}.`,
  placeholder: "SEVERITY",
  parse(value, label) {
    const ranks = (value?.toUpperCase().match(/\w+/g) ?? []).map((name) => SEVERITIES.indexOf(name));
    if (ranks.includes(-1))
      throw new UsageError(`${label} must be one of ${SEVERITIES.join(", ")}, got ${JSON.stringify(value)}.`);
    return SEVERITIES.slice(Math.min(SEVERITIES.length, ...ranks)).join();
  },
};
