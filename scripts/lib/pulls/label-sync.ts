import { existsSync } from "node:fs";
import { posix } from "node:path";
import { parseDataFile } from "../core/files/data-file.ts";
import { fields, listOf, mustBe, word } from "../core/files/shape.ts";
import { requireTextFile } from "../core/files/text-file.ts";
import { UsageError } from "../core/messages/errors.ts";
import { log } from "../core/messages/log.ts";
import { sameName } from "../core/messages/words.ts";
import { readEvent } from "../core/script/event.ts";
import { Git } from "../hosts/git/git.ts";
import { lateRun } from "../hosts/git/overtaken.ts";
import { entryAt } from "../hosts/git/tree.ts";
import { connect, createOnce, type GitHub, ONCE, unlessMissing } from "../hosts/github/client.ts";
import { changeLabels } from "../hosts/github/labels.ts";

interface Label {
  name: string;
  color?: string;
  description?: string;
  /** Earlier names. */
  aliases: string[];
}

interface Options {
  file: string;
  prune: boolean;
  allowRollback: boolean;
  dryRun: boolean;
}

const EXAMPLE = { name: "bug", color: "d73a4a" };
const labelsShape = listOf("labels", fields({ aliases: listOf("names", word("defect"), "defect") }, EXAMPLE), EXAMPLE);

async function readLabels(path: string): Promise<Label[]> {
  const text = requireTextFile(path);
  const file = await parseDataFile(text);
  const seen = new Set<string>();
  return labelsShape.check(file.value, file, []).map(({ name, color, description, aliases }, at) => {
    // YAML reads 000000 and 5319e7 as numbers, and what was typed is lost.
    if (color != null && !(typeof color === "string" && /^#?[\da-f]{6}$/i.test(color)))
      throw mustBe("six hexadecimal digits in quotes", color, "d73a4a", file, [at, "color"]);
    const label = {
      name: word("bug").check(name, file, [at, "name"]),
      color: (color as string | null)?.replace("#", "").toLowerCase(),
      aliases: aliases ?? [],
    };
    for (const each of [label.name, ...label.aliases]) {
      if (seen.size === seen.add(each.toLowerCase()).size)
        throw new UsageError(`${each} stands twice. Keep one.`, file.locate([at]));
    }
    return { ...label, description: description == null ? undefined : String(description) };
  });
}

/** Where both the old and the new name exist, the issues move over before the old one goes. */
async function mergeLabel(github: GitHub, old: string, name: string): Promise<void> {
  const { api, repo } = github;
  for (const { number } of await api.paginate(api.issues.listForRepo, {
    ...repo,
    labels: old,
    state: "all",
    per_page: 100,
  }))
    await changeLabels(github, number, [name], []);
  await unlessMissing(api.issues.deleteLabel({ ...repo, name: old }));
}

/** The branch has changed the file since this run's commit, and a label that an old list prunes is lost for good. */
async function isOutdated({ file, allowRollback }: Options): Promise<boolean> {
  const late = await lateRun({ allowRollback });
  if (!late) return false;
  const path = posix.join((await new Git(process.cwd()).ask(["rev-parse", "--show-prefix"])) ?? "", file);
  const versionAt = async (commit: string) => {
    const fetched = await late.bench.fetch(commit, "tip");
    return fetched && (await entryAt(late.bench, fetched, path))?.id;
  };
  return (await versionAt(late.commit)) !== (await versionAt(late.tip));
}

export async function syncLabels(options: Options) {
  // A caller that only copies labels to pull requests may listen to issues too.
  if (readEvent().name?.startsWith("issue") && !existsSync(options.file))
    return { outputs: { changes: [] }, report: `There is no ${options.file}, so the labels stay as they are.` };
  const [wanted, github] = [await readLabels(options.file), await connect("change the labels")];
  if (await isOutdated(options)) {
    const report = `The labels stay as they are: ${options.file} has changed since this commit. To go back on purpose, allow a rollback.`;
    log.notice(report);
    return { outputs: { changes: [] }, report };
  }
  const { api, repo } = github;
  const existing = await api.paginate(api.issues.listLabelsForRepo, { ...repo, per_page: 100 });
  const steps: [what: string, apply: () => Promise<unknown>][] = [];
  const matches = (label: Label) =>
    [label.name, ...label.aliases].flatMap((name) => existing.find((each) => sameName(each.name, name)) ?? []);
  for (const label of wanted) {
    const [{ name, color, description }, [current, ...older]] = [label, matches(label)];
    if (!current) {
      steps.push([
        `create ${name}`,
        () =>
          createOnce<unknown>(
            () => api.issues.createLabel({ ...repo, ...ONCE, name, color, description }),
            () => api.issues.getLabel({ ...repo, name }).catch(() => undefined),
          ),
      ]);
    } else if (
      current.name !== name ||
      (color ?? current.color.toLowerCase()) !== current.color.toLowerCase() ||
      (description ?? current.description ?? "") !== (current.description ?? "")
    ) {
      const what = current.name === name ? `update ${name}` : `rename ${current.name} to ${name}`;
      steps.push([
        what,
        () => api.issues.updateLabel({ ...repo, name: current.name, new_name: name, color, description }),
      ]);
    }
    for (const old of older.filter((each) => !each.name.includes(",")))
      steps.push([`merge ${old.name} into ${name}`, () => mergeLabel(github, old.name, name)]);
  }
  const known = wanted.flatMap(matches);
  if (options.prune && !wanted.length)
    throw new UsageError("This lists no label, and pruning would delete them all.", { file: options.file });
  for (const { name } of options.prune ? existing.filter((each) => !known.includes(each)) : []) {
    steps.push([`delete ${name}`, () => unlessMissing(api.issues.deleteLabel({ ...repo, name }))]);
  }
  if (!options.dryRun) for (const [, apply] of steps) await apply();
  const changes = steps.map(([what]) => what);
  return {
    outputs: { changes },
    report:
      changes.map((what) => `${options.dryRun ? "Would" : "Done:"} ${what}`).join("\n") ||
      "The labels are as the file has them.",
  };
}
