// A value that only a run knows, such as another project's latest version. The new caller repeats the steps that work
// it out, and the images file reads it as a variable.
import { isRecord, listAt, recordAt, textAt } from "../../../core/files/data.ts";
import { eventsOf } from "../../../projects/workflows/events.ts";
import { MAY_TAG } from "./own-release.ts";
import { RELEASE_TOOL } from "./release-tools.ts";

export interface RunValue {
  /** The variable's. */
  name: string;
  /** The expression, as its job sees it after these steps. */
  source: string;
  workflow: string;
  jobId: string;
  /** By their places in that job. */
  steps: Map<number, unknown>;
  /** What they need of its other keys. */
  settings: Record<string, unknown>;
}

/** Where an expression stands. */
export interface Place {
  workflow: string;
  document: unknown;
  jobId: string;
  /** Of its step. */
  at: number;
}

const OF_ANOTHER_JOB = /^needs\.([\w-]+)\.outputs\.([\w-]+)$/;
const ONLY_FOR_IMAGES = /^(docker|sigstore)\/|setup-qemu|buildx|\/cache\b|upload-artifact|disk-space|build-space/i;
const CHECKS = /\b(tests?|lint)\b/i;
const CANNOT_BE_REPEATED =
  /\b(matrix|needs)\.|download-artifact|git (push|commit)|docker (buildx )?(build|push)|\b(publish|deploy|bump)\b/i;

/** The last step before the place that can have set the value. */
function lastStepFor(source: string, steps: unknown[]): number {
  const ids: string[] = source.match(/(?<=\bsteps\.)[\w-]+/g) ?? [];
  const variables = source.match(/(?<=\benv\.)\w+/g) ?? [];
  const sets = (step: unknown) =>
    variables.some((name) => new RegExp(`\\b${name}(=|<<)`).test(textAt(step, "run") ?? ""));
  const readsFiles = (step: unknown) => /hashFiles/i.test(source) && /\/checkout@/.test(textAt(step, "uses") ?? "");
  return steps.findLastIndex((step) => ids.includes(textAt(step, "id") ?? "") || sets(step) || readsFiles(step));
}

/** Any earlier step may have installed a tool or written a file, so only those that plainly have not are left out. */
function placesUpTo(last: number, steps: unknown[]): number[] {
  const earlier = steps.slice(0, last + 1);
  const text = JSON.stringify(earlier);
  const asksRegistry = earlier.some((step) => /\b(docker|crane|skopeo|regctl) /.test(textAt(step, "run") ?? ""));
  const isIdle = (step: unknown) => {
    const uses = textAt(step, "uses") ?? "";
    if (text.includes(`steps.${textAt(step, "id")}.`) || (asksRegistry && uses.includes("login"))) return false;
    return ONLY_FOR_IMAGES.test(uses) || CHECKS.test(textAt(step, "name") ?? "");
  };
  return [...earlier.keys()].filter((at) => at === last || !isIdle(steps[at]));
}

function settingsFor(steps: unknown[], typed: Record<string, unknown>, document: unknown): Record<string, unknown> {
  const runner = typed["runs-on"];
  const text = JSON.stringify(steps);
  const variables = Object.entries({ ...recordAt(document, "env"), ...recordAt(typed, "env") });
  // A script in a file may read any of them.
  const env = variables.filter(([name, value]) => text.includes(name) || !`${value}`.includes("${{"));
  return {
    "runs-on": JSON.stringify(runner ?? "").includes("${{") ? "ubuntu-latest" : (runner ?? "ubuntu-latest"),
    permissions: { contents: "read" },
    container: typed.container,
    env: env.length ? Object.fromEntries(env) : undefined,
    defaults: typed.defaults ?? (isRecord(document) ? document.defaults : undefined),
  };
}

function valueAt(source: string, place: Place): Omit<RunValue, "name"> | undefined {
  const { workflow, document, jobId, at } = place;
  const [, otherId, output = ""] = OF_ANOTHER_JOB.exec(source) ?? [];
  const typed = recordAt(recordAt(document, "jobs"), otherId ?? jobId);
  if (otherId) {
    const inner = /^\$\{\{([^}]*)\}\}$/.exec(textAt(typed.outputs, output) ?? "")?.[1]?.trim();
    return inner && !/\bneeds\./.test(inner) ? valueAt(inner, { ...place, jobId: otherId, at: Infinity }) : undefined;
  }
  const earlier = listAt(typed, "steps").slice(0, at);
  const places = placesUpTo(lastStepFor(source, earlier), earlier);
  const steps = new Map(places.map((each) => [each, earlier[each]]));
  const settings = settingsFor([...steps.values()], typed, document);
  const text = JSON.stringify([source, settings, ...steps.values()]);
  const needsEnvironment = typed.environment && /\b(secrets|vars)\./.test(text);
  // The old job's condition, which is not repeated, may be what keeps a fork's code from the secrets.
  const mayRunForksCode = text.includes("workflow_run") || "pull_request_target" in eventsOf(document);
  const isBound =
    needsEnvironment ||
    mayRunForksCode ||
    [CANNOT_BE_REPEATED, MAY_TAG, RELEASE_TOOL].some((words) => words.test(text));
  return places.length && !isBound ? { source, workflow, jobId, steps, settings } : undefined;
}

export class RunValues {
  private readonly byOrigin = new Map<string, RunValue>();

  get all(): RunValue[] {
    return [...this.byOrigin.values()];
  }

  /** The variable for an expression. `undefined` where its steps cannot run in a job of their own. */
  nameFor(source: string, place: Place): string | undefined {
    const value = valueAt(source, place);
    if (!value) return undefined;
    const origin = JSON.stringify([value.workflow, value.jobId, value.source]);
    return this.byOrigin.getOrInsertComputed(origin, () => ({ ...value, name: this.newName(source, place) })).name;
  }

  private newName(source: string, { document }: Place): string {
    const plain = (/[\w-]+$/.exec(source)?.[0] ?? "value").toUpperCase().replaceAll("-", "_");
    const text = JSON.stringify(document).toUpperCase();
    const isTaken = (name: string) => text.includes(`VARS.${name}`) || this.all.some((each) => each.name === name);
    let name = plain;
    for (let count = 2; isTaken(name); count++) name = `${plain}_${count}`;
    return name;
  }
}
