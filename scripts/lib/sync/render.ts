import { basename } from "node:path";
import { isMap, isScalar, parseDocument, visit } from "yaml";
import { recordAt } from "../core/files/data.ts";
import type { Caller } from "../images/discovery/carry/caller.ts";
import type { Relay } from "../images/discovery/carry/carry.ts";
import { markerFor } from "./callers.ts";
import type { Inputs } from "./fitting.ts";
import type { Pin } from "./pin.ts";
import { PLACEHOLDER, type Template } from "./templates.ts";

interface Setting {
  pin: Pin;
  defaultBranch: string;
  /** What the workflows had that this caller takes the place of. */
  carried?: Caller;
  /** In place of the template's one job, one with each of these inputs, by its id. */
  jobs?: Record<string, Inputs>;
}

function withInputs(text: string, inputs: Inputs): string {
  const document = parseDocument(text);
  const jobs = document.get("jobs");
  for (const { key } of isMap(jobs) ? jobs.items : []) {
    for (const [name, value] of Object.entries(inputs)) document.setIn(["jobs", key, "with", name], value);
  }
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

function withJobs(text: string, jobs: Record<string, Inputs>): string {
  const document = parseDocument(text);
  const [model] = Object.values(recordAt(document.toJS(), "jobs"));
  document.set("jobs", document.createNode({}));
  for (const [at, [id, inputs]] of Object.entries(jobs).entries()) {
    const key = Object.assign(document.createNode(id), { spaceBefore: at > 0 });
    const job = { ...(model as object), ...(Object.keys(inputs).length > 0 && { with: inputs }) };
    document.addIn(["jobs"], document.createPair(key, job));
  }
  return document.toString({ lineWidth: 0, flowCollectionPadding: false, blockQuote: "literal" });
}

/** A job that is skipped would skip the one that needs it. */
function conditionOf({ if: own, earlierJobs = {} }: Caller): string {
  const maySkip = Object.values(earlierJobs).some((job) => job.if);
  return [own, maySkip && "!failure() && !cancelled()"].filter(Boolean).join(" && ");
}

function withCarried(text: string, caller: Caller): string {
  const { on, with: inputs, secrets, earlierJobs = {} } = caller;
  const document = parseDocument(text);
  const events = document.createNode(on, { aliasDuplicateObjects: false });
  visit(events, {
    Seq(_, list) {
      list.flow = list.items.every(isScalar) && list.items.length < 6;
    },
  });
  document.set("on", events);
  const jobs = document.get("jobs");
  const earlier = Object.entries(earlierJobs).map(([id, job]) =>
    document.createPair(id, job, { aliasDuplicateObjects: false }),
  );
  if (isMap(jobs)) jobs.items.unshift(...earlier);
  if (earlier.length)
    document.setIn(["jobs", "images", "needs"], document.createNode(Object.keys(earlierJobs), { flow: true }));
  const condition = conditionOf(caller);
  if (condition) document.setIn(["jobs", "images", "if"], condition);
  document.setIn(["jobs", "images", "with"], inputs);
  if (Object.keys(secrets).length) document.setIn(["jobs", "images", "secrets"], secrets);
  return document.toString({ lineWidth: 0, flowCollectionPadding: false, nullStr: "" });
}

function pinned(text: string, { source, ref, tag }: Pin): string {
  const caller = text.replace(
    new RegExp(`${PLACEHOLDER.source}/(\\S+)@${PLACEHOLDER.ref}`, "g"),
    `${source}/$1@${ref}${tag ? ` # ${tag}` : ""}`,
  );
  return `${markerFor(source)}\n${caller}`;
}

/** The template as this repository's caller. */
export function renderCaller(
  { text }: Template,
  inputs: Inputs,
  { pin, defaultBranch, carried, jobs }: Setting,
): string {
  const shaped = jobs ? withJobs(text, jobs) : text;
  const filled = Object.keys(inputs).length ? withInputs(shaped, inputs) : shaped;
  const own = carried
    ? withCarried(filled, carried)
    : filled.replaceAll("branches: [main]", `branches: [${defaultBranch}]`);
  return pinned(own, pin);
}

/** The caller that starts the one at `path` for the releases which other workflows make. */
export function renderRelay({ text }: Template, { workflows, tags }: Relay, path: string, pin: Pin): string {
  const document = parseDocument(text);
  document.setIn(["on", "workflow_run", "workflows"], document.createNode(workflows, { flow: true }));
  return pinned(withInputs(document.toString(), { workflow: basename(path), tags: tags.join("\n") }), pin);
}

/** What a person still has to do for the caller. */
export function needsOf({ name, needs }: Template, caller: string, carried?: Caller): string[] {
  // Its secrets are set already, and it has a check to require only if it runs for pull requests.
  if (carried) return "pull_request" in carried.on ? needs.map((need) => `  ${name}: ${need}`) : [];
  const named = (context: string, what: string) =>
    [...new Set(caller.match(new RegExp(`(?<=\\b${context}\\.)[A-Z_]+`, "g")))]
      // The template's own words say when and why.
      .filter((each) => !needs.some((need) => need.includes(each)))
      .map((each) => `Set the ${what} ${each}.`);
  return [...needs, ...named("secrets", "secret"), ...named("vars", "variable")].map((need) => `  ${name}: ${need}`);
}
