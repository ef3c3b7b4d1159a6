import { posix } from "node:path";
import { type DataFile, isRecord, recordAt } from "../../core/files/data.ts";
import { readRecord } from "../../core/files/data-file.ts";
import { byName, fields, mustBe, word } from "../../core/files/shape.ts";
import { readTextFile, type TextFile } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { didYouMean } from "../../core/messages/words.ts";
import { globs } from "../../core/paths/globs-shape.ts";
import { goModuleIn, goTagPrefix } from "../../projects/manifests/go-module.ts";
import { openFile } from "./files.ts";
import { prefixesOf, type Spelling } from "./spelling.ts";
import { RELEASE_TYPES } from "./version-files.ts";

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
  /** Below 1.0.0, a feature is a patch. */
  patchBeforeOne: boolean;
  releaseAs?: string;
  folder: string;
  releaseType?: string;
  versionFile?: string;
}

const HONOURED = [
  ...[
    "$schema",
    "packages",
    "component",
    "package-name",
    "include-paths",
    "exclude-paths",
    "release-type",
    "version-file",
  ],
  ...["include-component-in-tag", "include-v-in-tag", "tag-separator"],
  ...["release-as", "bump-minor-pre-major", "bump-patch-for-minor-pre-major"],
];
const VERSION = /^\d+\.\d+\.\d+(-[\w.-]+)?$/;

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

function warnOfIgnored(config: DataFile, name: string): void {
  const packages = Object.entries(recordAt(config.value, "packages")).map(([key, own]) => ({
    path: ["packages", key],
    own,
  }));
  const ignored = [{ path: [], own: config.value }, ...packages].flatMap(({ path, own }) =>
    Object.entries(isRecord(own) ? own : {}).flatMap(([key, value]) => {
      if (key === "release-type" && !RELEASE_TYPES.includes(`${value}`))
        return { what: `${key} ${value}`, path: [...path, key] };
      return HONOURED.includes(key) ? [] : { what: key, path: [...path, key] };
    }),
  );
  for (const [what, [first]] of Map.groupBy(ignored, (each) => each.what))
    log.warning(
      `${what} is ignored.${what.includes(" ") ? "" : didYouMean(what, HONOURED)}`,
      first ? config.locate(first.path, "key") : { file: name },
    );
}

/** Release Please calls a component by its package's name, without the scope. */
async function namesInFolder(folder: string): Promise<string[]> {
  const toml = ["Cargo.toml", "pyproject.toml"].map((name) => readTextFile(`${folder}/${name}`)?.text ?? "").join("\n");
  const name = (await readRecord(`${folder}/package.json`))?.name ?? /^name\s*=\s*"([^"]+)"/m.exec(toml)?.[1];
  return typeof name === "string" ? withAndWithoutScope(name) : [];
}

const withAndWithoutScope = (name: string) => [name.replace(/^@.*\//, ""), name];

async function spellingOf(
  folder: string,
  name: string,
  isAlone: boolean,
  setting: (key: string) => unknown,
): Promise<Spelling> {
  const [isNamed, hasV, separator] = ["include-component-in-tag", "include-v-in-tag", "tag-separator"].map(setting);
  const others = setting("component") ? [] : [...withAndWithoutScope(name), ...(await namesInFolder(folder))];
  const names = [...new Set([name, ...others])].filter((each) => each !== ".");
  const isOpen = [isNamed, hasV, separator].every((each) => each === undefined);
  const usual = name === "." || isAlone ? ["", ...names] : names;
  return {
    names: isNamed === false ? [""] : isNamed && name !== "." ? names : usual,
    separator: separator === undefined ? undefined : `${separator}`,
    hasV: hasV === undefined ? undefined : hasV !== false,
    forGo: isOpen && goModuleIn(folder) ? goTagPrefix(folder) : undefined,
  };
}

export async function readComponents(
  configPath: string,
  manifestPath: string,
  tags: string[],
): Promise<{ components: Component[]; manifest: TextFile }> {
  const { file: configFile, data: config } = await openFile(configPath);
  const { file: manifest, data: versionFile } = await openFile(manifestPath);
  const configName = configFile.name;
  const top = configShape.check(config.value, config, []);
  const versions = manifestShape.check(versionFile.value, versionFile, []);
  const packages = Object.entries(top.packages ?? {});
  if (!packages.length)
    throw mustBe("an object with at least one package", top.packages, example, config, ["packages"]);

  warnOfIgnored(config, configName);

  async function read([key, own]: (typeof packages)[number]) {
    const version = versions[key];
    if (!version)
      throw new UsageError(`${key} has no version. Add ${JSON.stringify(key)}: "1.0.0".`, { file: manifest.name });
    if (!VERSION.test(version)) throw mustBe("a version", version, "1.0.0", versionFile, [key]);
    const setting = (name: string) => own[name] ?? top[name];
    const text = (name: string) => (setting(name) ? `${setting(name)}` : undefined);
    const releaseAs = text("release-as");
    if (releaseAs && !VERSION.test(releaseAs))
      throw mustBe(
        "a version",
        releaseAs,
        "1.0.0",
        config,
        own["release-as"] ? ["packages", key, "release-as"] : ["release-as"],
      );
    const folder = posix.normalize(key).replace(/\/$/, "");
    const name = own.component ?? own["package-name"] ?? posix.basename(folder);
    const included = own["include-paths"] ?? [];
    return {
      key,
      name,
      folder,
      version,
      spelling: await spellingOf(folder, name, packages.length === 1 && (folder === "." || !own.component), setting),
      patterns: [
        ...(folder === "." && included.length ? [] : [folder]),
        ...included,
        ...(own["exclude-paths"] ?? []).map((path) => `!${path}`),
      ],
      gentleBeforeOne: setting("bump-minor-pre-major") === true,
      patchBeforeOne: setting("bump-patch-for-minor-pre-major") === true,
      releaseAs,
      releaseType: text("release-type"),
      versionFile: text("version-file"),
    };
  }
  const described = await Promise.all(packages.map(read));
  const prefixes = prefixesOf(described, tags, configName);
  const components = described.map((each, at): Component => ({ ...each, prefix: prefixes[at] ?? "" }));
  for (const [prefix, [first, second]] of Map.groupBy(components, (component) => component.prefix)) {
    if (second)
      throw new UsageError(
        `${first?.key} and ${second.key} would share the tags ${prefix}*. Give each its own component.`,
        config.locate(["packages", second.key], "key"),
      );
  }
  return { components, manifest };
}
