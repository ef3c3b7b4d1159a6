// What one job hands to another: digests, saved images, and files that a build copies.
import { posix } from "node:path";
import { quoted } from "../../../projects/shell/arguments.ts";
import { inRepository, WORKSPACE } from "../../../projects/shell/disk.ts";
import { globMatcher } from "../../../projects/shell/patterns.ts";
import type { Action } from "./build-actions.ts";
import type { Artifact } from "./ledger.ts";
import { itemsOf, switchOf } from "./outputs.ts";

/** The folder from which an artifact's files are named. A last part with a dot is taken for a file. */
function rootOf(paths: string[], isFile: (path: string) => boolean): string {
  const folders = paths.map((path) =>
    /[*?]/.test(path) ? path.replace(/\/[^/]*[*?].*/, "") : isFile(path) ? posix.dirname(path) : path,
  );
  let root = folders[0] ?? WORKSPACE;
  while (!folders.every((folder) => `${folder}/`.startsWith(posix.join(root, "/")))) root = posix.dirname(root);
  return root;
}

const absolutePaths = (typed: string | undefined) =>
  itemsOf(typed)
    .filter((path) => !path.startsWith("!"))
    .map((path) => posix.resolve(WORKSPACE, path));

export const upload: Action = (step, engine) => {
  const { written } = step.job.disk;
  const paths = absolutePaths(step.inputs.path);
  const root = rootOf(paths, (path) => written.has(path));
  const isUploaded = (file: string) =>
    paths.some((path) => globMatcher(path).test(file) || file.startsWith(`${path}/`));
  engine.ledger.artifacts.push({
    name: step.inputs.name ?? "artifact",
    step,
    paths: paths.flatMap((path) => inRepository(path) ?? []),
    files: new Map(
      [...written].filter(([file]) => isUploaded(file)).map(([file, text]) => [posix.relative(root, file), text]),
    ),
    preparations: [...engine.preparations],
    toolchains: [...engine.toolchains],
    images: new Map(engine.images),
  });
  return {};
};

/** Puts an artifact's files where a download would. Whether a path is a file or a folder shows only in a real run. */
function copyScript({ paths }: Artifact, destination: string): string {
  const [only = "."] = paths;
  if (paths.length === 1 && posix.normalize(only) === destination) return "";
  const root =
    posix.relative(
      WORKSPACE,
      rootOf(
        paths.map((path) => `${WORKSPACE}/${path}`),
        () => true,
      ),
    ) || ".";
  const target = quoted(destination);
  if (paths.length > 1 || /[*?]/.test(only)) {
    const below = paths.map((path) => posix.relative(root, path)).join(" ");
    return root === destination
      ? ""
      : `mkdir -p ${target}\n(cd ${quoted(root)} && tar -c ${below}) | tar -x -C ${target}`;
  }
  const source = quoted(only);
  const asFile = root === destination ? ":" : `cp ${source} ${target}`;
  return `mkdir -p ${target}\nif [ -d ${source} ]; then cp -R ${source}/. ${target}; else ${asFile}; fi`;
}

export const download: Action = (step, engine) => {
  const { name, pattern = "*", path = ".", ...inputs } = step.inputs;
  const isWanted = (artifact: Artifact) =>
    artifact.step.job.workflow === step.job.workflow && globMatcher(name ?? pattern).test(artifact.name);
  const artifacts = engine.ledger.artifacts.filter(isWanted);
  for (const artifact of artifacts) {
    const isMerged = name !== undefined || switchOf(inputs["merge-multiple"]);
    const folder = posix.resolve(WORKSPACE, path, isMerged ? "." : artifact.name);
    for (const [file, text] of artifact.files) step.job.disk.written.set(posix.join(folder, file), text);
    for (const [reference, builds] of artifact.images) engine.images.set(reference, builds);
    const destination = inRepository(folder);
    if (destination === undefined || !artifact.paths.length || artifact.images.size) continue;
    if (destination && !artifact.files.size) step.job.disk.unseen.push(folder);
    const script = copyScript(artifact, destination || ".");
    engine.toolchains.push(...artifact.toolchains);
    engine.preparations.push(...artifact.preparations.filter((each) => !engine.preparations.includes(each)));
    // Also with nothing to copy: it shows that the steps before it change what the build reads.
    engine.preparations.push({ step, script, folder: "", env: {}, kind: "edit", edited: [destination] });
  }
  return artifacts.length ? {} : undefined;
};
