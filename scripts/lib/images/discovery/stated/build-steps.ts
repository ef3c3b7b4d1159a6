// The two ways in which a workflow's step builds an image: an action, or a command.
import { shortNameOf } from "../../dockerfile/references.ts";
import { argumentsOf, commandsOf } from "../commands.ts";
import { contextsFrom, pairsOf, pathFrom, type Statement, textAt, UNKNOWN } from "../statement.ts";

export type Built = Omit<Statement, "origin" | "trust"> & { pushes: boolean };

const SWITCH = /^(-q|--(push|load|pull|rm|force-rm|no-cache|quiet|compress|squash|debug|check|layers))$/;

const linesOf = (text = "") => text.split(/\r?\n/).filter((line) => line.trim() && !line.trim().startsWith("#"));
const namesOf = (tags: string[]) => tags.map((tag) => shortNameOf(tag.trim().replace(/^name=|,.*/g, "")));
const keepsFiles = (outputs: string[]) => outputs.some((output) => /^[^=]+$|type=(local|tar|cacheonly)/.test(output));

/** docker/build-push-action, and the actions and workflows that wrap it under much the same inputs. */
export function builtByAction(uses: string, inputs: unknown, metadata: string[]): Built[] {
  const input = (...names: string[]) => names.map((name) => textAt(inputs, name)).find(Boolean);
  const [typed, file] = [
    input("context", "build-context", "docker-context"),
    input("file", "dockerfile", "dockerfile-path", "containerfiles"),
  ];
  const isBuilder =
    /\/build-push-action@/.test(uses) ||
    (/(docker|image|container|buildah|kaniko)[^/]*$|build-push/.test(uses.replace(/@.*/, "")) &&
      /build/.test(uses) &&
      (typed ?? file));
  if (!isBuilder || keepsFiles(linesOf(input("outputs")))) return [];

  const inGit = /^\{\{\s*defaultContext\s*\}\}:?(.*)/.exec(typed ?? "")?.[1];
  const context = pathFrom(inGit ?? typed ?? ".");
  const stated = input("tags", "image-names", "image", "image-name", "docker-image-name", "image_name") ?? "";
  const tags = [...stated.split(/[\s,]+/), ...(!stated || stated.includes(UNKNOWN) ? metadata : [])].filter(Boolean);
  // The file is named from the workspace, except where the context is the repository on the server.
  const dockerfile = file ? pathFrom(inGit ?? ".", file.trim()) : pathFrom(context, "Dockerfile");
  const isPushed =
    (input("push") ?? `${!/\/build-push-action@/.test(uses)}`) !== "false" ||
    /push=(?!false)|type=registry/.test(input("outputs") ?? "");
  return [
    {
      names: namesOf(tags),
      tags,
      context,
      dockerfile,
      target: input("target"),
      args: pairsOf(linesOf(input("build-args", "build_args")).map((line) => line.trim().replace(/^"(.*)"$/, "$1"))),
      contexts: contextsFrom("", pairsOf(linesOf(input("build-contexts")))),
      pushes: isPushed,
    },
  ];
}

/** Each `docker build` of a script, and its like. */
export function builtByScript(script: string, start: string, env: Record<string, unknown>): Built[] {
  let folder = start;
  return commandsOf(script, (name) => textAt(env, name)).flatMap((words): Built[] => {
    if (words[0] === "cd" || words[0] === "pushd") folder = pathFrom(folder, words[1] ?? UNKNOWN);
    const verb = /^(docker|podman|buildah) (buildx |image )?(build|bud)\b/.exec(words.join(" "))?.[0];
    if (!verb) return [];
    const { positional, values } = argumentsOf(words.slice(verb.split(" ").length), (flag) => !SWITCH.test(flag));
    // A word that only a run knows is more likely a list of flags than the context.
    const typed = positional.findLast((word) => word !== UNKNOWN) ?? UNKNOWN;
    if (typed === "-" || keepsFiles(values("--output", "-o"))) return [];
    const [context, file, tags] = [pathFrom(folder, typed), values("--file", "-f").at(-1), values("--tag", "-t")];
    return [
      {
        names: namesOf(tags),
        tags,
        context,
        dockerfile: file ? pathFrom(folder, file) : pathFrom(context, "Dockerfile"),
        target: values("--target").at(-1),
        args: pairsOf(values("--build-arg"), (name) => textAt(env, name) ?? UNKNOWN),
        contexts: contextsFrom(folder, pairsOf(values("--build-context"))),
        pushes: values("--push").length > 0,
      },
    ];
  });
}
