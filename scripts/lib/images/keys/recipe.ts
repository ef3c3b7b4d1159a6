// What decides an image's content besides files: its entry, the arguments that it uses, and the images that it starts from.
import { splitPair } from "../../core/messages/words.ts";
import { readDockerfile } from "../dockerfile/instructions.ts";
import { needsOf } from "../dockerfile/needs.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import { type Checkout, inside, repositoryPath } from "../inference/checkout.ts";
import type { DockerBuild } from "../inference/docker.ts";
import { type Entry, readEntry } from "../inference/entry.ts";
import { buildsOf } from "../inference/infer.ts";

/** Known not to change an image, or counted in another way. Any other field counts, also one that Slipway does not know. */
const ASIDE = new Set([
  ...["paths", "type", "workspace", "go_packages", "depends_on", "build_args", "env", "skip_arm64"],
  ...[
    "tests",
    "smoke",
    "test_context",
    "reference_image",
    "registry",
    "gcp_project_id",
    "runner_amd64",
    "runner_arm64",
  ],
]);
/** BuildKit reads these though no stage declares them. */
const PREDEFINED = /^(SOURCE_DATE_EPOCH|BUILDKIT_\w+|(TARGET|BUILD)(PLATFORM|OS|ARCH|VARIANT))$/;
const KO_BASE = "cgr.dev/chainguard/static:latest";

interface Recipe {
  /** By a name for people. */
  parts: Map<string, string>;
  /** `name` is what a named context has to be called to take the image's place. */
  images: { name: string; reference: string }[];
}

function addDockerfile(
  recipe: Recipe,
  checkout: Checkout,
  build: DockerBuild,
  env: Map<string, string | undefined>,
): void {
  const remote = [...build.contexts.values()].find((source) => /^(https?:|git|ssh:)/.test(source));
  if (remote) throw new Unresolved(`the context ${remote} may change`);
  const text = build.inline ?? checkout.read(build.dockerfile) ?? "";
  const given = new Map(
    build.buildArgs.map(splitPair).map(([name, value]) => [name, value ?? env.get(name) ?? process.env[name]]),
  );
  const { steps, images } = needsOf(text, {
    ...build,
    buildArgs: [...given].flatMap((pair) => (pair[1] === undefined ? [] : pair.join("="))),
  });
  const { instructions } = given.size ? readDockerfile(text) : { instructions: [] };
  const globals = instructions.slice(
    0,
    instructions.findIndex(({ keyword }) => keyword === "FROM"),
  );
  const declared = steps.flatMap(({ instruction: { keyword, rest } }) => (keyword === "ARG" ? rest : [])).join(" ");
  // One that stands before FROM counts only through another's value, or a FROM line.
  const used = [...globals, ...steps.map(({ stage }) => stage.from)]
    .map(({ flags, rest }) => `${flags} ${rest}`)
    .join(" ");
  for (const [name, value] of given) {
    const word = RegExp.escape(name);
    if (
      PREDEFINED.test(name) ||
      new RegExp(`(^|\\s)${word}(=|\\s|$)`).test(declared) ||
      new RegExp(`\\$\\{?${word}\\b`).test(used)
    )
      recipe.parts.set(`the argument ${name}`, `${recipe.parts.get(`the argument ${name}`) ?? ""}\0${value}`);
  }
  if (build.definition)
    recipe.parts.set(`bake's target for ${build.dockerfile} ${build.target ?? ""}`.trim(), build.definition);
  recipe.images.push(...images);
}

function addKo(recipe: Recipe, checkout: Checkout, entry: Entry, env: Map<string, string | undefined>): void {
  const config = checkout.read(inside(repositoryPath(entry.koFolder), ".ko.yaml")) ?? "";
  if (/\{\{[^}]*\.(Git|Date|Timestamp)\b/.test(config))
    throw new Unresolved(".ko.yaml puts the commit or the time into the program");
  if (/^baseImageOverrides/m.test(config)) throw new Unresolved(".ko.yaml has baseImageOverrides");
  const variable = (name: string) => env.get(name) ?? process.env[name];
  const flags = ["GOFLAGS", "GOEXPERIMENT", "CGO_ENABLED", "SOURCE_DATE_EPOCH"].filter(variable);
  for (const name of [...flags, ...(config.match(/(?<=\.Env\.)\w+/g) ?? [])])
    recipe.parts.set(`the variable ${name}`, `${variable(name)}`);
  const reference =
    variable("KO_DEFAULTBASEIMAGE") ?? /^defaultBaseImage:\s*["']?([^\s"']+)/m.exec(config)?.[1] ?? KO_BASE;
  recipe.images.push({ name: reference, reference });
}

/** Throws Unresolved. */
export async function recipeOf(checkout: Checkout, fields: Record<string, unknown>): Promise<Recipe> {
  if (fields.source_ref) throw new Unresolved("source_ref is not what is checked out");
  const entry = readEntry(fields);
  const env = new Map(entry.env.map(splitPair));
  const recipe: Recipe = { parts: new Map(), images: [] };
  for (const [name, value] of Object.entries(fields))
    if (!ASIDE.has(name)) recipe.parts.set(`the field ${name}`, JSON.stringify(value));
  // Every release sets VERSION. Where it matters, it comes back as an argument, in bake's target or through .ko.yaml.
  for (const [name, value] of env) if (name !== "VERSION") recipe.parts.set(`the variable ${name}`, `${value}`);
  if (entry.mode === "ko") addKo(recipe, checkout, entry, env);
  else for (const build of await buildsOf(checkout, entry)) addDockerfile(recipe, checkout, build, env);
  return recipe;
}
