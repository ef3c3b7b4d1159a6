import { findNodeAtLocation, type Node, parseTree } from "jsonc-parser";
import { applySplices } from "../../core/files/splice.ts";
import { encodeText } from "../../core/files/text-file.ts";
import { Workbench } from "../../hosts/git/workbench.ts";
import { connect } from "../../hosts/github/client.ts";
import { today } from "../changelog/dates.ts";
import { readTitle } from "../changelog/headings.ts";
import { lineEndOf, withLineEnd } from "../changelog/markdown.ts";
import { Outline } from "../changelog/outline.ts";
import { changelogAt, changelogEdit } from "../changelog/storage.ts";
import { isRolledFurther, rollPull, withdrawPull } from "../publishing/rolling-pull.ts";
import { baseBranch, editsFor, type PrepareOptions } from "./files.ts";
import { pullOutputs } from "./outputs.ts";
import { describe, nextSteps, notesOf, type Step } from "./plan.ts";
import { survey } from "./standing.ts";
import { versionFiles } from "./version-files.ts";

function withVersions(manifest: string, steps: Step[]): string {
  const root = parseTree(manifest) as Node;
  const splices = steps.map(({ standing, version }) => {
    const { offset, length } = findNodeAtLocation(root, [standing.key]) as Node;
    return { start: offset, end: offset + length, text: `"${version}"` };
  });
  return applySplices(manifest, splices);
}

/** Above the newest release, and below the title and any Unreleased section. */
function withSections(changelog: string, sections: string): string {
  const text = changelog.trim() ? changelog : "# Changelog\n";
  const newest = new Outline(text).headings.find(
    ({ title, depth }) => readTitle(title)?.pending === false && (depth > 1 || readTitle(title)?.plain),
  );
  const splice = newest
    ? { start: newest.start, text: `${sections}\n\n` }
    : { start: text.trimEnd().length, text: `\n\n${sections}` };
  return applySplices(text, [{ ...splice, text: withLineEnd(splice.text, lineEndOf(text)) }]);
}

export async function prepare(options: PrepareOptions) {
  const state = await survey(options);
  const { repository, head, manifest } = state;
  const base = baseBranch(repository);
  const branch = `component-release/${base}`;
  const steps = await nextSteps(state);
  const releases = steps.map(({ standing, version }) => describe(standing, standing.version, version));
  const sections = steps
    .map(({ standing, version, commits }) => `## ${standing.prefix}${version} - ${today()}\n\n${notesOf(commits, 3)}`)
    .join("\n\n");
  const github = options.dryRun ? undefined : await connect("open the pull request", options.remote);
  if (github && (await isRolledFurther(await Workbench.open(options.remote), branch, base, head)))
    return {
      outputs: { releases: [], ...pullOutputs([]) },
      report: "A later commit's run has prepared the release.",
    };
  if (github && !steps.length) await withdrawPull(github, branch);
  if (!github || !steps.length)
    return { outputs: { releases, ...pullOutputs([]) }, report: sections || "There is nothing to release." };

  const changelog = await changelogAt(repository, head, options.changelogFile);
  const stamped = await versionFiles(steps.map(({ standing, version }) => ({ ...standing, version })));
  const edits = [
    ...editsFor(repository, stamped),
    { path: manifest.name, content: encodeText({ ...manifest, text: withVersions(manifest.text, steps) }) },
    changelogEdit(changelog, withSections(changelog.text, sections)),
  ];
  const title = `chore: release ${releases.length > 3 ? `${releases.length} components` : releases.map(({ tag }) => tag).join(", ")}`;
  const pull = await rollPull(await Workbench.open(options.remote), github, {
    branch,
    base,
    commit: head,
    title,
    body: sections,
    edits,
  });
  const report = `Prepared ${pull.url}\n\n${sections}`;
  return { outputs: { releases, ...pullOutputs([pull]) }, report };
}
