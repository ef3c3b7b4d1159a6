import { decodeText } from "../../core/files/text-file.ts";
import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { readFileAt } from "../../hosts/git/tree.ts";
import { type Catalog, parseCatalog } from "./catalog.ts";
import type { Diff } from "./change.ts";
import type { Target } from "./target.ts";

const idOf = ({ section, name }: Target) => `${section}.${name}`;

/** For each target whose own entry the change touches, a sentence that says so. */
export async function findEditedEntries(
  catalog: Catalog,
  path: string,
  diff: Diff,
  repository: Repository,
): Promise<Map<Target, string>> {
  const entries = (targets: Target[]) => new Map(targets.map((target) => [idOf(target), target.fields]));
  const entriesAt = async (commit: string) => {
    const bytes = await readFileAt(repository, commit, path);
    return entries(bytes ? (await parseCatalog(decodeText(path, bytes))).targets : []);
  };
  try {
    const before = await entriesAt(diff.from);
    const current = entries(catalog.targets);
    const after = diff.to ? await entriesAt(diff.to) : current;
    for (const id of after.keys()) {
      if (!current.has(id)) log.warning(`${id} is in the head's ${path} but not in this one, so it is not planned.`);
    }
    const edited = catalog.targets.filter(
      (target) => !Bun.deepEquals(before.get(idOf(target)), after.get(idOf(target))),
    );
    return new Map(
      edited.map((target) => [target, `its entry in ${path} ${before.has(idOf(target)) ? "changed" : "is new"}`]),
    );
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    log.warning(`Cannot compare the two versions of ${path}: ${error.message} Planning everything.`);
    return new Map(catalog.targets.map((target) => [target, `its entry in ${path} may have changed`]));
  }
}
