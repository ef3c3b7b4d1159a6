import { join } from "node:path";
import { newTextFile, type TextFile, writeTextFile } from "../../core/files/text-file.ts";
import { count } from "../../core/messages/words.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { run } from "../../core/system/process.ts";
import { trackedFiles } from "../../hosts/git/diff.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { callsIn, findCalls } from "../callers.ts";
import { type Pin, resolvePin } from "../pin.ts";
import { move } from "./move.ts";
import { systemOf, tableName } from "./systems.ts";

interface Result {
  file: TextFile;
  text: string;
  lines: string[];
  moved: number;
  left: string[];
  /** New files' texts, by their paths. */
  files: Record<string, string>;
}

function migrateFile(file: TextFile, pin: Pin, paths: readonly string[]): Result {
  const result: Result = { file, text: file.text.replace(/\r\n?/g, "\n"), lines: [], moved: 0, left: [], files: {} };
  // Each edit moves what follows it, so the file is read anew for each call. Those that stay are counted past.
  for (;;) {
    const call = callsIn({ ...file, text: result.text }).filter(systemOf)[result.left.length];
    const system = call && systemOf(call);
    if (!call || !system) break;
    const outcome = move(call, system, pin, paths);
    const job = call.at[1];
    if (typeof outcome === "string") {
      result.left.push(`${file.name}: ${job}`);
      result.lines.push(`  ${job}: ${tableName(call)} is left as it is. ${outcome}`);
    } else {
      result.text = outcome.text;
      result.moved++;
      Object.assign(result.files, outcome.files);
      result.lines.push(
        `  ${job}: ${tableName(call)} → ${outcome.to}`,
        ...outcome.todos.map((todo) => `    - ${todo}`),
      );
    }
  }
  const lineEnd = /\r\n?|\n/.exec(file.text)?.[0] ?? "\n";
  return { ...result, text: result.text.replaceAll("\n", lineEnd) };
}

async function diffOf({ file, text }: Pick<Result, "file" | "text">): Promise<string> {
  const cwd = temporaryFolder();
  await Promise.all([Bun.write(join(cwd, "a", file.name), file.text), Bun.write(join(cwd, "b", file.name), text)]);
  const flags = ["--no-index", "--no-prefix", "--no-color", "--no-ext-diff"];
  const { stdout } = await run(["git", "diff", ...flags, `a/${file.name}`, `b/${file.name}`], { cwd, quiet: true });
  return stdout.slice(stdout.indexOf("--- ")).trimEnd();
}

export async function migrate(options: { source?: string; ref?: string; dryRun: boolean }) {
  const repository = await Repository.require();
  process.chdir(repository.folder);
  const { calls, others, unreadable } = await findCalls(options.source);
  if (unreadable[0]) throw unreadable[0];
  const pin = await resolvePin({ source: options.source ?? calls[0]?.source, ref: options.ref ?? calls[0]?.ref });
  const { paths } = await trackedFiles(repository);
  const callers = new Set(others.filter(systemOf).map(({ file }) => file));
  const results = [...callers].map((file) => migrateFile(file, pin, paths));
  const added = new Map(results.flatMap(({ files }) => Object.entries(files)));
  const changed = [
    ...[...added].map(([name, text]) => ({ file: newTextFile(name), text })),
    ...results.filter(({ moved }) => moved),
  ];
  for (const { file, text } of options.dryRun ? [] : changed) writeTextFile({ ...file, text });

  const moved = results.reduce((sum, each) => sum + each.moved, 0);
  const left = results.flatMap((each) => each.left);
  const headline = `${options.dryRun ? "Would move" : "Moved"} ${count(moved, "call")}, and left ${left.length}.`;
  const parts = [
    ...(options.dryRun ? await Promise.all(changed.map(diffOf)) : []),
    ...results.map(({ file, lines }) => [file.name, ...lines].join("\n")),
    results.length ? headline : "No workflow here calls a system that Slipway replaces.",
  ];
  return { outputs: { changed: changed.map(({ file }) => file.name), left }, report: parts.join("\n\n") };
}
