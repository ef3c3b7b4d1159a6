import { posix } from "node:path";
import { isPresent } from "../checks/faults.ts";
import { type Needs, needsOf } from "../dockerfile/needs.ts";
import { cleanPath } from "../dockerfile/patterns.ts";
import { unlessUnresolved } from "../dockerfile/unresolved.ts";
import { type Checkout, inside } from "../inference/checkout.ts";
import { wildcardMatcher } from "../inference/docker.ts";
import { asideDockerfile, variantOf } from "./aside.ts";
import { textOf } from "./documents.ts";
import { folderOf, type Reading } from "./statement.ts";

/** Folders whose name says where a Dockerfile is kept, not what it is of. */
const PLAIN_FOLDER = /^(src|\.?docker|dockerfiles?|containers?|images?|build|deploy|deployments?|packaging|package)$/i;

/** A file that a command needs at the root of what was copied. */
const MANIFESTS: [command: RegExp, files: string[]][] = [
  [/\bgo (build|install|mod)\b/, ["go.mod", "go.work"]],
  [/\bcargo\b/, ["Cargo.lock"]],
  [/\b(pnpm|turbo)\b/, ["pnpm-lock.yaml", "turbo.json"]],
  [/\byarn\b/, ["yarn.lock"]],
  [/\bnpm ci\b/, ["package-lock.json"]],
  [/\bnpm\b/, ["package.json"]],
  [/\b(uv|poetry)\b|\bpip3? install (-e )?\./, ["pyproject.toml", "setup.py"]],
  [/\bmvnw?\b/, ["pom.xml"]],
  [/\bgradlew?\b/, ["settings.gradle", "settings.gradle.kts"]],
  [/\bbundle\b/, ["Gemfile"]],
  [/\bcomposer\b/, ["composer.json"]],
  [/(^|&&|;)\s*make\b/m, ["Makefile"]],
];

export const slug = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-")
    .replace(/^-|-$/g, "");

/** Names for the image of a Dockerfile, the shortest first. */
export function namesFor(dockerfile: string, repositoryName: string): string[] {
  const folders = dockerfile
    .split("/")
    .slice(0, -1)
    .filter((name) => !PLAIN_FOLDER.test(name));
  const variant = slug(variantOf(dockerfile) ?? "").replace(/^(prod|production|release)$/, "");
  // Such a folder is a flavour of the image above it.
  const isFlavour = /^(cuda\d*|gpu|alpine|debian|slim|v?[\d.]+)$/.test(folders.at(-1) ?? "");
  const own = folders.slice(isFlavour ? -2 : -1).join("-");
  const short = own && variant !== own ? `${own}-${variant}` : variant || repositoryName;
  const kind = /^(docker|container)file\./i.test(posix.basename(dockerfile)) ? "" : "dockerfile";
  return [
    short,
    `${folders.join("-") || repositoryName}-${variant}`,
    `${dockerfile.replace(/[^/]*$/, variant)}-${kind}`,
  ].map(slug);
}

/** How much of what the build names can be found, were this its context. What it copies counts most. */
function evidenceFor(checkout: Checkout, context: string, { sources, steps }: Needs): number {
  const copied = sources.map(({ path }) => cleanPath(path));
  const found = copied.filter((path) => path && checkout.files.some(wildcardMatcher(context, path))).length;
  if (!copied.includes("")) return found * 100;

  const script = steps
    .flatMap(({ instruction: { keyword, rest, body } }) => (keyword === "RUN" ? [rest, body] : []))
    .join("\n");
  const paths = new Set(
    script.match(/(?<![\w/$:.-])(\.\/)?\w[\w.-]*(\/[\w.-]+)+|\.\/\w[\w.-]*|\b[\w-]+\.(txt|sh|csproj|sln)\b/g),
  );
  const named = [...paths].filter((path) => isPresent(checkout, inside(context, cleanPath(path))));
  const manifests = MANIFESTS.filter(
    ([command, files]) => command.test(script) && files.some((file) => checkout.files.has(inside(context, file))),
  );
  const below = checkout.files.select(wildcardMatcher(context, ""));
  const hasContent = below.some((path) => variantOf(path) === undefined && !/ignore$|\.md$|compose[^/]*$/.test(path));
  return (
    found * 100 +
    named.length +
    manifests.length +
    Number(hasContent && !PLAIN_FOLDER.test(posix.basename(context).replace(/^src$/, "")))
  );
}

/** The nearest folder, of the Dockerfile's own and those above it, for which the most speaks. */
function contextFor(checkout: Checkout, dockerfile: string): string {
  const folders = [folderOf(dockerfile)];
  while (folders.at(-1)) folders.push(folderOf(folders.at(-1) as string));
  const needs = unlessUnresolved(() => needsOf(textOf(checkout, dockerfile)));
  const scores = folders.map((folder) =>
    needs ? (unlessUnresolved(() => evidenceFor(checkout, folder, needs)) ?? 0) : 0,
  );
  return folders[scores.indexOf(Math.max(...scores))] as string;
}

function whyNoImage(text: string): string | undefined {
  if (/^\s*(\{%|\{\{|FROM\s.*(\{\{|%%|@@))/im.test(text)) return "it is a template";
  const onlyPins = /^FROM\s.*@sha256:/im.test(text) && !/^\s*(RUN|COPY|ADD)\s/im.test(text);
  return onlyPins ? "it only pins another image's version" : undefined;
}

/** What each Dockerfile would be if nothing else spoke of it. */
export function guessImages(checkout: Checkout): Reading[] {
  const isDockerfile = (path: string) =>
    variantOf(path) !== undefined &&
    !/(^|\/)(node_modules|vendor)\//.test(path) &&
    /^[ \t]*FROM[ \t]+\S/im.test(textOf(checkout, path).replace(/^from \S+ import .*/gm, ""));
  return checkout.files.paths.filter(isDockerfile).map((dockerfile) => {
    const why = asideDockerfile(checkout, dockerfile) ?? whyNoImage(textOf(checkout, dockerfile));
    if (why) return { what: dockerfile, why };
    const context = contextFor(checkout, dockerfile);
    return {
      origin: `${dockerfile}, by guess`,
      trust: "guessed",
      names: [],
      tags: [],
      context,
      dockerfile,
      args: {},
      contexts: {},
    };
  });
}
