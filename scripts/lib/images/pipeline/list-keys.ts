import { columns } from "../../core/messages/words.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { Keys, keyOf } from "../keys/keys.ts";
import { readCatalog } from "../plan/catalog.ts";
import { platformsOf } from "./resolve.ts";

export async function listKeys(options: { config: string; platforms: string[]; salt?: string }) {
  const repository = await Repository.require();
  const catalog = await readCatalog(options.config, repository.folder);
  const keys = await Keys.open(repository, catalog, options.salt);
  const rows = await Promise.all(
    catalog.targets
      .filter(({ section }) => section === "images")
      .map(async (target) => {
        const inputs = await keys.of(target);
        const key = typeof inputs === "string" ? null : keyOf(inputs, platformsOf(target, options.platforms));
        return { name: target.name, key, said: key ?? `no key: ${inputs}` };
      }),
  );
  return {
    outputs: { keys_json: Object.fromEntries(rows.map(({ name, key }) => [name, key])) },
    report: columns(
      rows.map(({ name, said }) => [name, said]),
      "",
    ),
  };
}
