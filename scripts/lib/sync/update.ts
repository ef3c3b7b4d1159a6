import type { DataPath } from "../core/files/data.ts";
import { recordAt } from "../core/files/data.ts";
import { writeTextFile } from "../core/files/text-file.ts";
import { UsageError } from "../core/messages/errors.ts";
import { log } from "../core/messages/log.ts";
import { Repository } from "../hosts/git/repository.ts";
import { type Call, findCalls } from "./callers.ts";
import { type Pin, resolvePin, withoutVersion } from "./pin.ts";

/** Rewrites one value in place, in the lines of its file. */
function replaceValue(lines: string[], { data }: Call, at: DataPath, change: (rest: string) => string): void {
  const { line = 1, column = 1 } = data.locate(at);
  const text = lines[line - 1] as string;
  lines[line - 1] = text.slice(0, column - 1) + change(text.slice(column - 1));
}

function repin(lines: string[], call: Call, { ref, tag }: Pin): void {
  const old = RegExp.escape(call.ref);
  // YAML would read 1.10 as a number.
  const quoted = /^[\d.]+(e\d+)?$/.test(ref) ? `"${ref}"` : ref;
  if ("gh-workflows-ref" in recordAt(call.holder, "with")) {
    replaceValue(lines, call, [...call.at, "with", "gh-workflows-ref"], (rest) =>
      rest.replace(/^(["']?)[\w./+-]+\1/, (_, quote) => (quote ? quote + ref + quote : quoted)),
    );
  }
  if (call.ref === ref) return;
  replaceValue(lines, call, [...call.at, "uses"], (rest) => {
    const [, value = "", comment = "", end = ""] = /^([^#]*?)([ \t]+#.*?)?(\r?\n?)$/.exec(rest) ?? [];
    const words = withoutVersion(comment);
    return value.replace(new RegExp(`@${old}(?![\\w./+-])`), `@${ref}`) + (tag ? ` # ${tag}` : "") + words + end;
  });
}

export async function update(options: { source?: string; ref?: string; check: boolean; dryRun: boolean }) {
  process.chdir((await Repository.require()).folder);
  const { calls, unreadable } = await findCalls(options.source);
  if (unreadable[0]) throw unreadable[0];
  if (!calls[0])
    throw new UsageError(
      "No workflow here calls Slipway. Start with `slipway sync init`, or name its repository with --source.",
    );
  const pin = await resolvePin({ source: calls[0].source, ref: options.ref });

  const changed: string[] = [];
  for (const [file, own] of Map.groupBy(calls, (call) => call.file)) {
    const lines = file.text.split(/(?<=\n)/);
    for (const call of own) repin(lines, call, pin);
    const text = lines.join("");
    if (text === file.text) continue;
    changed.push(file.name);
    if (options.check) log.error(`This is not pinned to ${pin.ref}. Run \`slipway sync update\`.`, { file: file.name });
    else if (!options.dryRun) writeTextFile({ ...file, text });
  }
  const verb = options.check || options.dryRun ? "Would move" : "Moved";
  const report = changed.length
    ? `${verb} to ${pin.ref}: ${changed.join(", ")}`
    : `Every call is pinned to ${pin.ref}.`;
  return { outputs: { changed }, report, failed: options.check && changed.length > 0 };
}
