import { posix } from "node:path";
import type { DataFile } from "../../core/files/data.ts";
import { parseDataFile } from "../../core/files/data-file.ts";
import { byName, fields, mustBe, word } from "../../core/files/shape.ts";
import { readTextFile, type TextFile } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { globs } from "../../core/paths/globs-shape.ts";

export interface Component {
  /** Its key in the config and the manifest. */
  key: string;
  name: string;
  prefix: string;
  /** The manifest's. */
  version: string;
  patterns: string[];
  /** Below 1.0.0, a breaking change is a minor step. */
  gentleBeforeOne: boolean;
}

const settings = {
  component: word("api"),
  "package-name": word("api"),
  "include-paths": globs,
  "exclude-paths": globs,
};
const example = { "actions/api": { component: "api" } };
const configShape = fields(
  { packages: byName(fields(settings, { component: "api" }), example) },
  { packages: example },
);
const manifestShape = byName(word("1.0.0"), { "actions/api": "1.0.0" });

async function open(path: string): Promise<[TextFile, DataFile]> {
  const file = readTextFile(path);
  if (!file) throw new UsageError("There is no such file. Run this at the root of a checkout.", { file: path });
  return [file, await parseDataFile(file)];
}

export async function readComponents(
  configPath: string,
  manifestPath: string,
): Promise<{ components: Component[]; manifest: TextFile }> {
  const [[, config], [manifest, versionFile]] = await Promise.all([open(configPath), open(manifestPath)]);
  const top = configShape.check(config.value, config, []);
  const versions = manifestShape.check(versionFile.value, versionFile, []);
  const packages = Object.entries(top.packages ?? {});
  if (!packages.length)
    throw mustBe("an object with at least one package", top.packages, example, config, ["packages"]);

  const components = packages.map(([key, own]): Component => {
    const version = versions[key];
    if (!version)
      throw new UsageError(`${key} has no version. Add ${JSON.stringify(key)}: "1.0.0".`, { file: manifestPath });
    if (!/^\d+\.\d+\.\d+(-[\w.-]+)?$/.test(version)) throw mustBe("a version", version, "1.0.0", versionFile, [key]);
    const setting = (name: string) => own[name] ?? top[name];
    const folder = posix.normalize(key).replace(/\/$/, "");
    const name = own.component ?? own["package-name"] ?? posix.basename(folder);
    const isAlone = packages.length === 1 && (folder === "." || !own.component);
    const isNamed = name !== "." && (setting("include-component-in-tag") ?? !isAlone);
    const prefix = `${isNamed ? `${name}${setting("tag-separator") ?? "/"}` : ""}${setting("include-v-in-tag") === false ? "" : "v"}`;
    const included = own["include-paths"] ?? [];
    const patterns = [
      ...(folder === "." && included.length ? [] : [folder]),
      ...included,
      ...(own["exclude-paths"] ?? []).map((path) => `!${path}`),
    ];
    return { key, name, prefix, version, patterns, gentleBeforeOne: setting("bump-minor-pre-major") === true };
  });
  for (const [prefix, [first, second]] of Map.groupBy(components, (component) => component.prefix)) {
    if (second)
      throw new UsageError(
        `${first?.key} and ${second.key} would share the tags ${prefix}*. Give each its own component.`,
        config.locate(["packages", second.key], "key"),
      );
  }
  return { components, manifest };
}
