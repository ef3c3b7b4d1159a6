import { posix } from "node:path";
import { isRecord } from "../../core/files/data.ts";
import { readTextFile } from "../../core/files/text-file.ts";
import { parseYaml } from "../../core/files/yaml-file.ts";
import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { code } from "../../core/messages/markdown.ts";
import { didYouMean } from "../../core/messages/words.ts";
import { selectPaths } from "../../core/paths/patterns.ts";
import { isFromFork, isReadOnlyFork, readEvent } from "../../core/script/event.ts";
import { changedInWorkingTree } from "../../hosts/git/diff.ts";
import { findFork } from "../../hosts/git/history.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { connectIfPossible } from "../../hosts/github/optional.ts";
import { type ChangesetWorkspace, isChangesetFile, readWorkspace } from "./workspace.ts";

export const RELEASE_BRANCH = "changeset-release/";

/** The packages that a changeset releases; `undefined` when the file was deleted. */
function namedBy(path: string, known: string[]): string[] | undefined {
  const file = readTextFile(path);
  if (!file) return undefined;
  const frontMatter = /^\s*---[\s\S]*?(?=^---)/m.exec(file.text)?.[0];
  if (!frontMatter)
    throw new Failure("A changeset starts with its packages between two lines of ---.", { file: path, line: 1 });
  const { value, locate } = parseYaml({ ...file, text: frontMatter });
  if (value !== null && !isRecord(value)) throw new Failure('Write each package as "name": patch.', locate([]));
  for (const [name, bump] of Object.entries(value ?? {})) {
    if (!known.includes(name))
      throw new Failure(`${name} is no package of this workspace.${didYouMean(name, known)}`, locate([name], "key"));
    if (!/^(major|minor|patch|none)$/.test(`${bump}`))
      throw new Failure(`${name} must be major, minor, patch or none, got ${JSON.stringify(bump)}.`, locate([name]));
  }
  return Object.keys(value ?? {});
}

function changedPackages({ members, filePatterns }: ChangesetWorkspace, paths: string[]): string[] {
  const deepestFirst = members.toSorted((a, b) => b.folder.length - a.folder.length);
  const owner = (path: string) => deepestFirst.find(({ folder }) => folder === "." || path.startsWith(`${folder}/`));
  return [
    ...Map.groupBy(
      paths.filter((path) => !path.startsWith(".changeset/")),
      owner,
    ),
  ].flatMap(([member, files]) => {
    const inside = files.map((path) => posix.relative(member?.folder ?? ".", path));
    return member?.isVersioned && inside.some(selectPaths(filePatterns, inside)) ? member.name : [];
  });
}

function instructions(packages: string[]): string {
  return [
    "### A changeset is missing",
    `This changes ${packages.map(code).join(", ")}. Run \`npx @changesets/cli\`, describe the change, and commit the file that it writes.`,
    "If nothing needs a release, commit the result of `npx @changesets/cli --empty`.",
  ].join("\n\n");
}

export async function check({ against, dryRun }: { against?: string; dryRun: boolean }) {
  const event = readEvent();
  const pull = event.payload.pull_request;
  const pass = (report: string) => ({ outputs: { status: "skipped", packages: [] }, report });
  if (event.name && !event.name.startsWith("pull_request")) return pass(`A ${event.name} event is no pull request.`);
  const repository = await Repository.require();
  if (repository.proposedBranch(event)?.startsWith(RELEASE_BRANCH) && !isFromFork(event))
    return pass("A release pull request needs no changeset.");

  const workspace = await readWorkspace();
  const { mergeBase } = await findFork(repository, against ?? (await repository.proposedBase(event)), "HEAD");
  const { paths } = await changedInWorkingTree(repository, mergeBase);
  const packages = changedPackages(workspace, paths);
  const known = workspace.members.map(({ name }) => name);
  const changesets = paths
    .filter(isChangesetFile)
    .map((path) => namedBy(path, known))
    .filter((names) => names !== undefined);
  const failed = packages.length > 0 && !changesets.length;
  const unnamed =
    changesets.every((names) => names.length) && !failed
      ? packages.filter((name) => !changesets.flat().includes(name))
      : [];
  if (unnamed.length) log.warning(`No changeset names ${unnamed.join(", ")}, which this branch changes too.`);
  if (failed)
    log.error(`This branch changes ${packages.join(", ")} and adds no changeset. Run \`npx @changesets/cli\`.`);

  const github = pull?.number ? await connectIfPossible() : undefined;
  if (github && pull?.number) {
    const sticky = { number: pull.number, key: "changeset", body: failed ? instructions(packages) : undefined, dryRun };
    await (await import("../../hosts/github/comments.ts")).setStickyComment(github, sticky, isReadOnlyFork(event));
  }
  const report = failed
    ? instructions(packages)
    : packages.length
      ? "The branch has a changeset."
      : "The branch changes no package.";
  return { outputs: { status: failed ? "failed" : "passed", packages }, report, summary: () => report, failed };
}
