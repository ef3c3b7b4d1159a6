import { UsageError } from "../../core/messages/errors.ts";
import { type Input, positive } from "../../core/script/inputs.ts";

export const PREVIEWS = "previews";

/** Which part of the branch is meant. */
export interface Place {
  pr?: number;
  destination?: string;
}

/** With its closing slash; empty for the branch's root. */
export function folderOf({ pr, destination }: Place): string {
  if (pr !== undefined) return `${PREVIEWS}/pr-${pr}/`;
  return destination ? `${destination}/` : "";
}

export const destination: Input<string | undefined> = {
  description: "The main site's folder in the branch, such as v2, for versioned docs. By default the root.",
  placeholder: "DIR",
  parse(value = "", label) {
    const steps = value
      .trim()
      .split("/")
      .filter((step) => step && step !== ".");
    if (steps[0] === PREVIEWS || steps.some((step) => /^\.(\.|git)$|[\\\p{Cc}]/iu.test(step)))
      throw new UsageError(
        `${label} must be a folder in the branch, outside ${PREVIEWS}/, got ${JSON.stringify(value)}.`,
      );
    return steps.join("/") || undefined;
  },
};

export const placeInputs = {
  pr: positive("The pull request whose preview is meant. Without it, the main site."),
  destination,
};
