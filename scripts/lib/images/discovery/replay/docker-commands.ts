// What a script's calls of Docker, and of tools like it, do to images.
import { posix } from "node:path";
import { argumentsOf } from "../../../projects/shell/arguments.ts";
import { type Call, type Outcome, printed, unfollowed } from "../../../projects/shell/outcome.ts";
import { isKnown, knownPartOf, unknown } from "../../../projects/shell/unknown.ts";
import type { Step } from "../../../projects/workflows/followers.ts";
import { repositoryOf } from "../../dockerfile/references.ts";
import { pairsOf } from "../statement.ts";
import { bakeCommand } from "./bake.ts";
import { composeCommand } from "./compose.ts";
import { type Engine, inOneSpelling } from "./engine.ts";
import { pushingOf } from "./outputs.ts";
import { contextsIn, pathIn } from "./paths.ts";

/** `words` are those after the verb. */
export type Command = (words: string[], call: Call, step: Step, engine: Engine) => Outcome | undefined;

const SWITCH =
  /^(-[qaD]|--(push|load|pull(-always)?|rm|force-rm|no-cache|quiet|compress|squash(-all)?|debug|check|layers|sbom|provenance|save|all(-tags)?|amend|purge|insecure|append|dry-run|password-stdin|raw|preserve-digests|tls-verify))$/;
const readArguments = (words: string[]) => argumentsOf(words, (flag) => !SWITCH.test(flag));

function secretsOf(flags: string[], env: Call["env"]): Record<string, string> {
  const secretOf = (flag: string) => {
    const fields = pairsOf(flag.split(","));
    return [fields.id, env.get(fields.env ?? fields.id ?? "") ?? unknown(`--secret ${flag}`)];
  };
  return Object.fromEntries(flags.map(secretOf));
}

const build: Command = (words, call, step, engine) => {
  const { positional, values, has } = readArguments(words);
  const { folder, env } = call;
  // A word that only a run knows is more likely a list of flags than the context.
  const typed = positional.findLast((word) => knownPartOf(word)) ?? positional[0] ?? ".";
  const pushing = pushingOf(values("--tag", "-t"), has("--push"), values("--output", "-o"));
  if (typed === "-" || !pushing) return undefined;
  if (positional.some((word) => word !== typed && !isKnown(word)))
    engine.leave(step, "only a run knows some of its flags");
  const file = values("--file", "-f").at(-1);
  const isSet = (line: string) => line.includes("=") || env.has(line);
  const built = {
    context: pathIn(engine, folder, typed),
    dockerfile: file ? pathIn(engine, folder, file) : pathIn(engine, folder, typed, "Dockerfile"),
    target: values("--target").at(-1),
    args: pairsOf(values("--build-arg").filter(isSet), (name) => env.get(name) ?? ""),
    contexts: contextsIn(engine, folder, pairsOf(values("--build-context"))),
    platforms: [
      ...values("--platform", "--arch"),
      ...(has("--platform") ? [] : [env.get("DOCKER_DEFAULT_PLATFORM") ?? ""]),
    ],
    labels: pairsOf(values("--label")),
    secrets: secretsOf(values("--secret"), env),
    hasSbom: has("--sbom"),
  };
  const made = engine.build(step, built, pushing, call.doubt);
  const { digest } = made;
  for (const list of values("--manifest").map(inOneSpelling))
    engine.images.set(list, [...(engine.images.get(list) ?? []), made]);
  const write = (flag: string, text: string) =>
    values(flag).map((path) => step.job.disk.written.set(posix.resolve(folder, path), text));
  write("--iidfile", digest);
  write("--metadata-file", JSON.stringify({ "containerimage.digest": digest }));
  return printed(`${digest}\n`);
};

const tag: Command = ([source = "", ...targets], _, __, engine) => {
  const builds = engine.find(source);
  if (builds) for (const target of targets) engine.images.set(inOneSpelling(target), builds);
  return printed();
};

const push: Command = (words, call, step, engine) => {
  const { positional, has } = readArguments(words);
  const [source = "", destination = source] = positional.map((word) => word.replace("docker://", ""));
  const name = repositoryOf(inOneSpelling(source));
  const all = [...engine.images.keys()].filter((reference) => repositoryOf(reference) === name);
  if (has("-a", "--all-tags")) for (const reference of all) engine.copy(step, [reference], [reference], call.doubt);
  else engine.copy(step, [source], [destination], call.doubt);
  return unfollowed(call.words);
};

const createIndex: Command = (words, call, step, engine) => {
  const { positional, values, has } = readArguments(words);
  if (!has("--dry-run")) engine.copy(step, positional, values("--tag", "-t"), call.doubt);
  return printed();
};

const createManifest: Command = (words, _, step, engine) => {
  const [list = "", ...sources] = readArguments(words).positional.map((word) => word.replace(/^[\w-]+:\/\//, ""));
  const earlier = engine.images.get(inOneSpelling(list)) ?? [];
  if (sources.length)
    engine.images.set(inOneSpelling(list), [...new Set([...earlier, ...engine.sourcesOf(step, sources)])]);
  return printed();
};

/** As crane, skopeo and regctl do it. */
const copy: Command = (words, call, step, engine) => {
  const [source = "", destination = ""] = readArguments(words).positional.map((word) =>
    word.replace(/^docker(-daemon:|:\/\/)/, ""),
  );
  if (/^(oci|oci-archive|dir|docker-archive|docker-daemon|ocidir|containers-storage):/.test(words.at(-1) ?? ""))
    return printed();
  const isBareTag = call.words[1] === "tag";
  engine.copy(step, [source], [isBareTag ? `${repositoryOf(source)}:${destination}` : destination], call.doubt);
  return printed();
};

const login: Command = (words, call, step, engine) => {
  const { positional, values } = readArguments(words);
  const [username = ""] = values("--username", "-u");
  const [password = call.input.trim()] = values("--password", "-p");
  engine.ledger.signIns.push({ host: positional[0] ?? "", username, password, step });
  return printed();
};

/** Cosign's switches are few, and its flags with a value many. */
const sign: Command = (words, call, step, engine) => {
  const { positional, values } = argumentsOf(
    words,
    (flag) =>
      !/^(-[yrdf]|--(yes|recursive|force|verbose|upload|tlog-upload|new-bundle-format|use-signing-config))$/.test(flag),
  );
  engine.sign(step, positional, values("--key")[0], call.env);
  return printed();
};

const onlyLooks: Command = (_, call) => unfollowed(call.words);

const DOCKER = "(?:docker|podman|buildah|nerdctl|depot)";
const COMMANDS: [start: RegExp, command: Command][] = [
  [new RegExp(`^${DOCKER}(?: buildx| image| builder)? (?:build|bud) `), build],
  [new RegExp(`^${DOCKER}(?: buildx)? bake `), bakeCommand],
  [/^docker[ -]compose /, composeCommand],
  [new RegExp(`^${DOCKER}(?: image)? tag `), tag],
  [new RegExp(`^${DOCKER}(?: image| manifest)? push `), push],
  [/^docker buildx imagetools create /, createIndex],
  [new RegExp(`^${DOCKER} manifest (?:create|add) `), createManifest],
  [/^(?:g?crane (?:copy|cp|tag)|skopeo copy|regctl image copy) /, copy],
  [new RegExp(`^(?:${DOCKER}|ko|skopeo|cosign|crane auth|regctl registry) login `), login],
  [/^cosign sign /, sign],
  [/^gcloud (?:--quiet )?auth configure-docker /, onlyLooks],
  [/^docker run .*(?:binfmt|qemu-user-static)/, onlyLooks],
  [
    new RegExp(
      `^${DOCKER} (?:buildx|builder|context|images?|manifest|inspect|info|version|--version|pull|save|load|logout|rmi|system|history|configure-docker) `,
    ),
    onlyLooks,
  ],
  [/^(?:cosign (?:verify|version|triangulate)|crane (?:digest|ls|manifest)|skopeo inspect) /, onlyLooks],
];

/** `undefined` for any other call. */
export function followDocker(call: Call, step: Step, engine: Engine): Outcome | undefined {
  const words = call.words.with(0, posix.basename(call.words[0] ?? ""));
  const line = `${words.join(" ")} `;
  const [start, command] = COMMANDS.find(([pattern]) => pattern.test(line)) ?? [];
  const verbs = start?.exec(line)?.[0].trim().split(" ") ?? [];
  return command?.(words.slice(verbs.length), call, step, engine);
}
