// The actions and the reusable workflows that build or publish an image.
import { posix } from "node:path";
import { WORKSPACE } from "../../../projects/shell/disk.ts";
import { unknown } from "../../../projects/shell/unknown.ts";
import type { ActionResult, Step } from "../../../projects/workflows/followers.ts";
import { repositoryOf } from "../../dockerfile/references.ts";
import type { Trigger } from "../../specs/trigger.ts";
import { branchOf, gitTagOf } from "../../tags/occasion.ts";
import { pairsOf } from "../statement.ts";
import { bakeAction } from "./bake.ts";
import { digestOf, type Engine } from "./engine.ts";
import { metadataAction } from "./metadata.ts";
import { itemsOf, pushingOf, switchOf } from "./outputs.ts";
import { contextsIn, pathIn } from "./paths.ts";

export type Action = (step: Step, engine: Engine, trigger: Trigger) => ActionResult | undefined;

const pairsIn = (text: string | undefined) =>
  pairsOf(itemsOf(text, { keepsCommas: true }).filter((line) => line.includes("=")));
const wordsIn = (text = "") => text.match(/[^\s,]+/g) ?? [];

/** The same step with the inputs of docker/build-push-action. */
const translated = (step: Step, inputs: Record<string, string | undefined>): Step => ({
  ...step,
  inputs: Object.fromEntries(Object.entries(inputs).filter((entry): entry is [string, string] => Boolean(entry[1]))),
});

function secretsOf({ inputs, wholeEnv, job }: Step): Record<string, string> {
  const from = (input: string, read: (source: string) => string | undefined) =>
    Object.entries(pairsIn(inputs[input])).map(([id, source]) => [id, read(source) ?? unknown(source)]);
  const inFiles = from("secret-files", (file) => job.disk.written.get(posix.resolve(WORKSPACE, file)));
  return {
    ...pairsIn(inputs.secrets),
    ...Object.fromEntries([...inFiles, ...from("secret-envs", (name) => wholeEnv[name])]),
  };
}

export const buildPush: Action = (step, engine, trigger) => {
  const { inputs } = step;
  if (inputs.repository) return buildPushOfOld(step, engine, trigger);
  const pushing = pushingOf(
    itemsOf(inputs.tags),
    switchOf(inputs.push),
    itemsOf(inputs.outputs, { keepsCommas: true }),
  );
  if (!pushing) return undefined;
  const typed =
    inputs.context ||
    (step.uses?.endsWith("/build-push-action") && !engine.checkout.path
      ? "{{defaultContext}}"
      : (engine.checkout.path ?? "."));
  const inGit = /^\{\{\s*defaultContext\s*\}\}:?(.*)/.exec(typed)?.[1];
  const built = {
    context: pathIn(engine, WORKSPACE, inGit ?? typed),
    // The file is named from the workspace, except where the context is the repository on the server.
    dockerfile: inputs.file
      ? pathIn(engine, WORKSPACE, inGit ?? ".", inputs.file.trim())
      : pathIn(engine, WORKSPACE, inGit ?? typed, "Dockerfile"),
    target: inputs.target || undefined,
    args: pairsIn(inputs["build-args"]),
    contexts: contextsIn(engine, WORKSPACE, pairsIn(inputs["build-contexts"])),
    platforms: itemsOf(inputs.platforms),
    labels: pairsIn(inputs.labels),
    annotations: pairsIn(inputs.annotations),
    secrets: secretsOf(step),
    hasSbom: switchOf(inputs.sbom),
    isFromServer: inGit !== undefined,
  };
  for (const input of ["ssh", "network", "allow"].filter((name) => inputs[name]))
    engine.leave(step, `its input ${input} has no counterpart`);
  const { digest } = engine.build(step, built, pushing);
  return {
    outputs: {
      digest,
      imageid: digest,
      metadata: JSON.stringify({ "containerimage.digest": digest, "image.name": pushing.tags.join(",") }),
    },
  };
};

/** Its first version had other inputs, and pushed unless told not to. */
const buildPushOfOld: Action = (step, engine, trigger) => {
  const { repository, registry, path, dockerfile, build_args, ...inputs } = step.inputs;
  const ofRef =
    gitTagOf(trigger) ||
    branchOf(trigger)
      .replace(/^master$/, "latest")
      .replaceAll("/", "-");
  const tags = [
    ...wordsIn(inputs.tags),
    ...(switchOf(inputs.tag_with_ref) ? [ofRef] : []),
    ...(switchOf(inputs.tag_with_sha) ? [`sha-${trigger.commit.slice(0, 7)}`] : []),
  ];
  engine.ledger.signIns.push({
    host: registry ?? "",
    username: inputs.username ?? "",
    password: inputs.password ?? "",
    step,
  });
  const name = [registry, repository].filter(Boolean).join("/");
  const modern = {
    context: path,
    file: dockerfile,
    target: inputs.target,
    push: inputs.push ?? "true",
    "build-args": itemsOf(build_args).join("\n"),
  };
  return buildPush(translated(step, { ...modern, tags: tags.map((tag) => `${name}:${tag}`).join() }), engine, trigger);
};

/** https://github.com/docker/github-builder */
export const githubBuilder: Action = (step, engine, trigger) => {
  const { inputs, typedInputs } = step;
  if (inputs.output !== "image") return undefined;
  const ofMetadata = <Value>(all: Record<string, Value>) =>
    Object.fromEntries(
      Object.entries(all).flatMap(([key, value]) => (key.startsWith("meta-") ? [[key.slice(5), value]] : [])),
    );
  const { outputs = {} } = metadataAction(
    { ...step, inputs: ofMetadata(inputs), typedInputs: ofMetadata(typedInputs) },
    engine,
    trigger,
  );
  const withVersion = (text = "") => text.replace(/\{\{\s*meta\.version\s*\}\}/g, `${outputs.version}`);
  const firstBuild = engine.ledger.builds.length;
  const result = step.uses?.includes("bake")
    ? bakeAction(
        {
          ...translated(step, {
            ...inputs,
            source: inputs.context,
            files: `${inputs.files ?? "docker-bake.hcl"}\n${outputs["bake-file"]}`,
            set: `${withVersion(inputs.set)}\n*.tags=${wordsIn(`${outputs.tags}`)}`,
          }),
          wholeEnv: pairsIn(withVersion(inputs.vars)),
        },
        engine,
      )
    : buildPush(
        translated(step, {
          ...inputs,
          context: `{{defaultContext}}:${inputs.context ?? "."}`,
          tags: `${outputs.tags}`,
          "build-args": withVersion(inputs["build-args"]),
        }),
        engine,
        trigger,
      );
  if (inputs.sign !== "false")
    engine.ledger.signatures.push({ builds: engine.ledger.builds.slice(firstBuild), secrets: {} });
  for (const entry of (inputs["registry-auths"] ?? "").split(/^\s*- /m).slice(1)) {
    const field = (name: string) => new RegExp(`${name}: *(\\S+)`).exec(entry)?.[1] ?? "";
    engine.ledger.signIns.push({
      host: field("registry"),
      username: field("username"),
      password: field("password"),
      step,
    });
  }
  return result && { outputs: { ...result.outputs, "meta-json": outputs.json } };
};

const withImage = (image: string | undefined, tags: string[]) =>
  tags.map((tag) => (tag.includes(":") ? tag : `${image}:${tag}`));

export const buildah: Action = (step, engine, trigger) => {
  const { inputs } = step;
  const tags = wordsIn(inputs.tags ?? "latest");
  const file = itemsOf(inputs.containerfiles ?? inputs.dockerfiles)[0];
  const target = /--target[= ](\S+)/.exec(inputs["extra-args"] ?? "")?.[1];
  const platforms = inputs.platforms ?? inputs.platform ?? inputs.archs ?? inputs.arch;
  const result =
    file &&
    buildPush(
      translated(step, { ...inputs, file, target, platforms, tags: withImage(inputs.image, tags).join() }),
      engine,
      trigger,
    );
  return result
    ? {
        outputs: {
          image: inputs.image ?? "",
          tags: tags.join(" "),
          "image-with-tag": withImage(inputs.image, tags)[0],
        },
      }
    : undefined;
};

export const pushToRegistry: Action = (step, engine) => {
  const { image, tags = "latest", registry = "", username, password = "" } = step.inputs;
  const sources = withImage(image, wordsIn(tags));
  for (const source of sources) engine.copy(step, [source], [image && registry ? `${registry}/${source}` : source]);
  if (username) engine.ledger.signIns.push({ host: registry || (sources[0] ?? ""), username, password, step });
  return { outputs: { digest: engine.find(sources[0] ?? "")?.[0]?.digest ?? digestOf(step.id) } };
};

/** The actions that merge images into one for several platforms. */
export const mergeAction: Action = (step, engine) => {
  const { inputs } = step;
  const tags = itemsOf(inputs.tags ?? inputs.inputs ?? inputs["base-image"] ?? inputs.dst);
  const suffixed = itemsOf(inputs.suffixes).map((suffix) => `${tags[0]}${suffix}`);
  const sources = [...itemsOf(inputs.sources ?? inputs.images ?? inputs["extra-images"] ?? inputs.src), ...suffixed];
  if (inputs.push !== "false") engine.copy(step, sources, tags);
  return {};
};

/** An action that is not known, but has much the same inputs. What it builds is told, and not how it tags. */
export const likeABuilder: Action = (step, engine, trigger) => {
  const input = (...names: string[]) => names.map((name) => step.inputs[name]).find(Boolean);
  const context = input("context", "build-context", "docker-context", "directory", "workdir");
  const file = input("file", "dockerfile", "dockerfile-path", "containerfiles");
  const image = input(
    "image",
    "image-name",
    "image-names",
    "docker-image-name",
    "image_name",
    "imageName",
    "name",
    "tags",
  );
  const isBuilder =
    /docker|image|container|buildah|kaniko|build-push/i.test(step.uses ?? "") &&
    /build|publish|push/i.test(step.uses ?? "");
  if (!isBuilder || !(context ?? file ?? image)) return undefined;
  const name = repositoryOf(wordsIn(image)[0] ?? unknown(`the name that ${step.uses} gives`));
  const tags = `${name.includes("/") ? name : `${unknown("a registry")}/${name}`}:${unknown(`the tags that ${step.uses} gives`)}`;
  const inputs = {
    context,
    file,
    tags,
    push: input("push") ?? "true",
    target: input("target"),
    platforms: input("platforms"),
    "build-args": input("build-args", "build_args"),
  };
  return buildPush(translated(step, inputs), engine, trigger) && { outputs: undefined };
};
