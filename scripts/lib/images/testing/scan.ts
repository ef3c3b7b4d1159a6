import { UsageError } from "../../core/messages/errors.ts";
import type { Input } from "../../core/script/inputs.ts";

const SEVERITIES = ["LOW", "MEDIUM", "HIGH", "CRITICAL"];

/** The list that Trivy takes: the lowest that is named, and all above it. Empty for none. */
export function severitiesFrom(value: string | undefined, label: string): string {
  const ranks = (value?.toUpperCase().match(/\w+/g) ?? []).map((name) => SEVERITIES.indexOf(name));
  if (ranks.includes(-1))
    throw new UsageError(`${label} must be one of ${SEVERITIES.join(", ")}, got ${JSON.stringify(value)}.`);
  return SEVERITIES.slice(Math.min(SEVERITIES.length, ...ranks)).join();
}

export const scan: Input<string> = {
  description: `Fail on Trivy's findings of this severity or above, before any tag moves. One of ${SEVERITIES.join(", ")}.`,
  placeholder: "SEVERITY",
  parse: severitiesFrom,
};

/** Without the platform, Trivy looks for linux/amd64. */
export const trivyCommand = (image: string, platform: string, severities: string): string[] => [
  ...["trivy", "image", "--exit-code=1", "--scanners=vuln", `--severity=${severities}`],
  ...[`--platform=${platform}`, image],
];
