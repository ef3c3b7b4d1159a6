import { isRecord, recordAt } from "../../../core/files/data.ts";
import { shortNameOf } from "../../dockerfile/references.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { documentsOf } from "../documents.ts";
import { listAt, pathFrom, type Reading, textAt, UNKNOWN } from "../statement.ts";
import { type Built, builtByAction, builtByScript } from "./build-steps.ts";
import { dotEnvOf } from "./compose.ts";
import { type Contexts, filled, legsOf } from "./expressions.ts";

/** GitHub nests no deeper. */
const MOST_DEPTH = 10;
const MAY_BUILD = /build|uses: *["']?\.\//;

const filledAt = (holder: unknown, key: string, contexts: Contexts) =>
  recordAt(filled({ [key]: recordAt(holder, key) }, contexts), key);
const withEnv = (holder: unknown, contexts: Contexts): Contexts => ({
  ...contexts,
  env: { ...contexts.env, ...filledAt(holder, "env", contexts) },
});

/** The given inputs, and for the others their defaults. */
function inputsFrom(declared: Record<string, unknown>, given: Record<string, unknown>): Record<string, unknown> {
  const defaults = Object.entries(declared).map(([name, input]) => [
    name,
    (isRecord(input) ? input.default : undefined) ?? "",
  ]);
  return { ...Object.fromEntries(defaults), ...given };
}

/** Where a script makes the tags, the leg of the matrix may still say what it builds. */
const namesInMatrix = (leg: unknown) =>
  ["name", "image", "service", "component", "app"].flatMap((key) => textAt(leg, key) ?? []).map(shortNameOf);

/** Follows a repository's workflows, through its own reusable workflows and actions, to the steps that build. */
class Walk {
  constructor(
    private readonly checkout: Checkout,
    private readonly start: Contexts,
  ) {}

  document(path: string): unknown {
    const documents = this.checkout.remember(`documents ${path}`, () => documentsOf(this.checkout, path));
    return Array.isArray(documents) ? documents[0] : undefined;
  }

  private steps(steps: unknown[], outer: Contexts, folder: string, depth: number): Built[] {
    const metadata: string[] = [];
    return steps.flatMap((step) => {
      const [uses, script] = [textAt(step, "uses") ?? "", textAt(step, "run") ?? ""];
      if (!/build|docker\/metadata|^\.\//.test(uses + script)) return [];
      const contexts = withEnv(step, outer);
      const inputs = filledAt(step, "with", contexts);
      if (uses.startsWith("docker/metadata-action@")) metadata.push(...(textAt(inputs, "images")?.split(/\s+/) ?? []));
      if (uses.startsWith("./") && depth < MOST_DEPTH) {
        const action = this.document(pathFrom(uses, "action.yml")) ?? this.document(pathFrom(uses, "action.yaml"));
        const inner = { ...contexts, inputs: inputsFrom(recordAt(action, "inputs"), inputs) };
        return this.steps(listAt(recordAt(action, "runs"), "steps"), inner, "", depth + 1);
      }
      const where = pathFrom(`${filled(textAt(step, "working-directory") ?? folder, contexts) ?? ""}`);
      return uses
        ? builtByAction(uses, inputs, metadata)
        : builtByScript(`${filled(script, contexts)}`, where, contexts.env);
    });
  }

  private job(job: unknown, path: string, id: string, contexts: Contexts, folder: string, depth: number): Reading[] {
    const [uses, steps] = [textAt(job, "uses") ?? "", listAt(job, "steps")];
    const inputs = filledAt(job, "with", contexts);
    if (uses.startsWith("./")) return depth < MOST_DEPTH ? this.workflow(pathFrom(uses), inputs, depth + 1) : [];
    const built = uses
      ? builtByAction(uses, inputs, [])
      : this.steps(steps, withEnv(job, contexts), runFolder(job) ?? folder, depth);
    const pushesLater = steps.some((step) =>
      /\b(docker|podman) (image )?push\b|push-to-registry/.test(`${textAt(step, "run") ?? textAt(step, "uses")}`),
    );
    return built.map(({ pushes, ...image }) => ({
      ...image,
      names: [...image.names, ...namesInMatrix(contexts.matrix)],
      origin: `${path}, job ${id}`,
      trust: pushes || pushesLater ? "pushed" : "built",
    }));
  }

  workflow(path: string, given: Record<string, unknown>, depth: number): Reading[] {
    const workflow = this.document(path);
    const on = recordAt(workflow, "on");
    const declared = depth ? recordAt(on.workflow_call, "inputs") : {};
    const contexts = withEnv(workflow, { ...this.start, inputs: inputsFrom(declared, given) });
    return Object.entries(recordAt(workflow, "jobs"))
      .filter(([, job]) => MAY_BUILD.test(JSON.stringify(job).replaceAll('"uses":', "uses: ")))
      .flatMap(([id, job]) =>
        legsOf(filled(recordAt(job, "strategy").matrix, contexts)).flatMap((matrix) =>
          this.job(job, path, id, { ...contexts, matrix }, runFolder(workflow) ?? "", depth),
        ),
      );
  }
}

const runFolder = (holder: unknown) => textAt(recordAt(recordAt(holder, "defaults"), "run"), "working-directory");

export function workflowImages(
  checkout: Checkout,
  { name, owner = UNKNOWN }: { name: string; owner?: string },
): Reading[] {
  const github = {
    workspace: ".",
    repository: `${owner}/${name}`,
    repository_owner: owner,
    event: { repository: { name } },
  };
  // A workflow that names a variable which it never sets has loaded it, and the root's .env is the usual place.
  const env = {
    ...Object.fromEntries(dotEnvOf(checkout, "")),
    GITHUB_WORKSPACE: ".",
    GITHUB_REPOSITORY: github.repository,
  };
  const walk = new Walk(checkout, { github, env, matrix: {}, inputs: {} });
  const paths = checkout.list(".github/workflows").filter((path) => /\.ya?ml$/.test(path));
  const isCalled = (path: string) =>
    paths.some((other) => JSON.stringify(walk.document(other) ?? "").includes(`"./${path}"`));
  return paths.filter((path) => !isCalled(path)).flatMap((path) => walk.workflow(path, {}, 0));
}
