// All that the first stage starts from.
import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { readTextFile } from "../../core/files/text-file.ts";
import { log } from "../../core/messages/log.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { valueFilesOf } from "../inference/entry.ts";
import { type Catalog, readCatalog } from "../plan/catalog.ts";
import type { Warning } from "../specs/own-fields.ts";
import { readTrigger, type Trigger } from "../specs/trigger.ts";

const MOST_WARNINGS = 20;

const asksForDescription = ({ format, targets }: Catalog): boolean =>
  format === 2 && /\{\{[^}]*(describe|last_(tag|version))/.test(JSON.stringify(targets));

/** A pull request could link one of them to a file of the runner's, which would then end up in an image. */
function readInside(root: string, path: string): string | undefined {
  const whole = resolve(root, path);
  const isInside = existsSync(whole) && realpathSync(whole).startsWith(`${realpathSync(root)}/`);
  return isInside && !/(^|\/)\.git\//.test(realpathSync(whole)) ? readTextFile(whole)?.text : undefined;
}

function valueFiles({ format, targets }: Catalog, root = "."): Trigger["files"] {
  const paths = format === 2 ? targets.flatMap(({ fields }) => valueFilesOf(fields)) : [];
  return Object.fromEntries(paths.map((path) => [path, readInside(root, path)]));
}

/** With what the images file asks of the checkout. A release is described by its own tag, also where the commit has several. */
export async function describedFor(catalog: Catalog, given: Trigger, repository?: Repository): Promise<Trigger> {
  const trigger = { ...given, files: valueFiles(catalog, repository?.folder) };
  if (!asksForDescription(catalog)) return trigger;
  const described = trigger.tag ?? (await repository?.ask(["describe", "--tags", "--always"]));
  return { ...trigger, describe: described ?? trigger.describe };
}

export async function readSituation(
  options: { config: string; all: boolean } & Pick<Trigger, "tag" | "variables">,
  { mayFetch }: { mayFetch: boolean },
) {
  const opened = await Repository.open();
  const repository = typeof opened === "string" ? undefined : opened;
  const [trigger, catalog] = await Promise.all([
    readTrigger(options, repository),
    readCatalog(options.config, repository?.folder),
  ]);
  // A runner's checkout has neither tags nor history, and would be described by its id alone.
  if (mayFetch && repository && !trigger.tag && asksForDescription(catalog))
    await (await import("../../hosts/git/tags.ts")).obtainTags(repository);
  return { trigger: await describedFor(catalog, trigger, repository), catalog, repository };
}

export function logWarnings(warnings: Warning[]): void {
  for (const { message, location } of warnings.slice(0, MOST_WARNINGS)) log.warning(message, location);
  if (warnings.length > MOST_WARNINGS) log.warning(`${warnings.length - MOST_WARNINGS} more warnings are not shown.`);
}
