import { isMap, parseDocument } from "yaml";
import { markerFor } from "./callers.ts";
import type { Inputs } from "./fitting.ts";
import type { Pin } from "./pin.ts";
import { PLACEHOLDER, type Template } from "./templates.ts";

interface Setting {
  pin: Pin;
  defaultBranch: string;
}

function withInputs(text: string, inputs: Inputs): string {
  const document = parseDocument(text);
  const jobs = document.get("jobs");
  for (const { key } of isMap(jobs) ? jobs.items : []) {
    for (const [name, value] of Object.entries(inputs)) document.setIn(["jobs", key, "with", name], value);
  }
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/** The template as this repository's caller. */
export function renderCaller({ text }: Template, inputs: Inputs, { pin, defaultBranch }: Setting): string {
  const { source, ref, tag } = pin;
  const caller = (Object.keys(inputs).length ? withInputs(text, inputs) : text)
    .replace(
      new RegExp(`${PLACEHOLDER.source}/(\\S+)@${PLACEHOLDER.ref}`, "g"),
      `${source}/$1@${ref}${tag ? ` # ${tag}` : ""}`,
    )
    .replaceAll("branches: [main]", `branches: [${defaultBranch}]`);
  return `${markerFor(source)}\n${caller}`;
}

/** What a person still has to do for the caller. */
export function needsOf({ name, needs }: Template, caller: string): string[] {
  const named = (context: string, what: string) =>
    [...new Set(caller.match(new RegExp(`(?<=\\b${context}\\.)[A-Z_]+`, "g")))]
      // The template's own words say when and why.
      .filter((each) => !needs.some((need) => need.includes(each)))
      .map((each) => `Set the ${what} ${each}.`);
  return [...needs, ...named("secrets", "secret"), ...named("vars", "variable")].map((need) => `  ${name}: ${need}`);
}
