import { existsSync, realpathSync } from "node:fs";
import { join, relative } from "node:path";
import { readTextFile } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { escapeMarkdown, table } from "../../core/messages/markdown.ts";
import { columns } from "../../core/messages/words.ts";
import { failureOf, run } from "../../core/system/process.ts";
import { changedInWorkingTree, trackedFiles } from "../../hosts/git/diff.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { modulesAmong, rootsReachedBy } from "./modules.ts";

interface Options {
  base?: string;
  folder: string;
  program: string;
  dryRun: boolean;
}

type Result = "no changes" | "changes" | "failed" | "would be planned";

const HAS_CHANGES = 2;

async function planOne(folder: string, cwd: string, program: string): Promise<Result> {
  const init = [program, "init", "-input=false"];
  const plan = [program, "plan", "-input=false", "-detailed-exitcode"];
  for (const command of [init, plan]) {
    const ran = await log.group(`${command[1]} in ${folder}`, () => run(command, { cwd }));
    if (command === plan && ran.code === HAS_CHANGES) return "changes";
    if (ran.code === 0) continue;
    log.error(`${folder}: ${failureOf(command, ran).message}`);
    return "failed";
  }
  return "no changes";
}

async function reachedRoots(repository: Repository, { base = "HEAD", folder }: Options): Promise<string[]> {
  if (!existsSync(folder)) throw new UsageError("There is no such folder.", { file: folder });
  const fork = await repository.ask(["merge-base", "--", base, "HEAD"]);
  if (!fork) throw new UsageError(`This clone has no commit that ${base} and HEAD share. Fetch their history.`);
  const [changed, tracked] = await Promise.all([changedInWorkingTree(repository, fork), trackedFiles(repository)]);
  const inCheckout = (path: string) => join(repository.folder, path);
  const present = [...new Set([...tracked.paths, ...changed.paths])].filter((path) => existsSync(inCheckout(path)));
  const modules = modulesAmong(present, (path) => readTextFile(inCheckout(path), { orLatin1: true })?.text ?? "");
  const isBelow = (module: string) => !`${relative(realpathSync(folder), inCheckout(module))}/`.startsWith("../");
  if (![...modules.keys()].some(isBelow)) throw new UsageError(`There is no Terraform module below ${folder}.`);
  return rootsReachedBy(changed.paths, modules).filter(isBelow);
}

/** Plans every module even when one fails, so that one run shows all that is wrong. */
export async function planChanged(options: Options) {
  const repository = await Repository.require();
  const planned = await reachedRoots(repository, options);
  const rows: [folder: string, result: Result][] = [];
  for (const folder of planned) {
    const cwd = join(repository.folder, folder);
    rows.push([folder, options.dryRun ? "would be planned" : await planOne(folder, cwd, options.program)]);
  }
  const withResult = (wanted: Result) => rows.filter(([, result]) => result === wanted).map(([folder]) => folder);
  const failed = withResult("failed");
  const none = "The change reaches no root module.";
  return {
    outputs: { planned, changing: withResult("changes"), failed },
    report: rows.length ? columns(rows, "") : none,
    summary: () =>
      rows.length
        ? table(
            ["Module", "Plan"],
            rows.map((row) => row.map(escapeMarkdown)),
          )
        : none,
    failed: failed.length > 0,
  };
}
