import { columns } from "../../core/messages/words.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { Keys, keyOf } from "../keys/keys.ts";
import { resolveImages } from "../specs/resolve.ts";
import { NO_SETTINGS } from "../specs/settings.ts";
import { readSituation } from "./situation.ts";

export async function listKeys({ config, platforms, salt }: { config: string; platforms: string[]; salt?: string }) {
  const { trigger, catalog, repository } = await readSituation({ config, all: true }, { mayFetch: false });
  const { specs } = resolveImages(catalog, trigger, { ...NO_SETTINGS, platforms });
  const keys = await Keys.open(repository ?? (await Repository.require()), specs, { salt, withLocalTools: true });
  const rows = await Promise.all(
    specs.map(async ({ name, allPlatforms }) => {
      const keyed = await keys.confirmed(name);
      if (keyed.kind === "unkeyed") return { name, key: null, said: `no key: ${keyed.reason}` };
      const key = keyOf(keyed, allPlatforms);
      return { name, key, said: key };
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
