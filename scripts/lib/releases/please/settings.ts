// The keys of Release Please's config: https://github.com/googleapis/release-please/blob/main/schemas/config.json
import type { DataFile, DataPath } from "../../core/files/data.ts";
import { byName, fields, listOf, mustBe, type Shape, type ValueOf, word } from "../../core/files/shape.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { didYouMean } from "../../core/messages/words.ts";
import { parseVersion } from "./version.ts";

const VERSIONING = [
  "default",
  "always-bump-patch",
  "always-bump-minor",
  "always-bump-major",
  "prerelease",
  "service-pack",
];

const TYPE_NAMES = [
  "node",
  "expo",
  "python",
  "rust",
  "go",
  "java",
  "maven",
  "simple",
  "helm",
  "dart",
  "php",
  "ruby",
  "elixir",
  "terraform-module",
  "bazel",
] as const;

export type TypeName = (typeof TYPE_NAMES)[number];

function checked<Value>(expected: string, example: Value, fits: (value: unknown) => boolean): Shape<Value> {
  return {
    schema: {},
    check(value, file, path) {
      if (fits(value)) return value as Value;
      throw mustBe(expected, value, example, file, path);
    },
  };
}

const isText = (value: unknown) => typeof value === "string";
const text = checked("text", "", isText);
const flag = checked<boolean>("true or false", true, (value) => typeof value === "boolean");
const count = checked("a number", 500, (value) => typeof value === "number");
export const version = checked("a version", "1.0.0", (value) => isText(value) && Boolean(parseVersion(`${value}`)));
const versionOrNone = checked("a version", "1.0.0", (value) => value === "" || Boolean(parseVersion(`${value}`)));

const oneOf = (names: readonly string[]) =>
  checked(`one of ${names.join(", ")}`, names[0] ?? "", (value) => names.includes(`${value}`));

/** A name alone, or an object with more to say. */
function nameOr<Value>(name: Shape<string>, whole: Shape<Value>): Shape<string | Value> {
  return { schema: {}, check: (value, file, path) => (isText(value) ? name : whole).check(value, file, path) };
}

const SECTION = { type: "feat", section: "Features" };
const section = fields({ type: word("feat"), section: text, scope: text, hidden: flag }, SECTION);

const EXTRA_FILE = { type: "json", path: "app.json", jsonpath: "$.version" };
const extraFile = fields(
  {
    type: oneOf(["generic", "json", "yaml", "toml", "xml", "pom"]),
    path: word("app.json"),
    jsonpath: text,
    xpath: text,
    glob: flag,
  },
  EXTRA_FILE,
);

const pluginName = oneOf([
  "node-workspace",
  "cargo-workspace",
  "maven-workspace",
  "linked-versions",
  "sentence-case",
  "group-priority",
]);
const names = listOf("names", text, "api");
const plugin = fields(
  {
    type: pluginName,
    merge: flag,
    groupName: text,
    components: names,
    groups: names,
    specialWords: names,
    updateAllPackages: flag,
    updatePeerDependencies: flag,
  },
  { type: "node-workspace" },
);

const OF_A_PACKAGE = {
  "release-type": oneOf(TYPE_NAMES),
  component: text,
  "package-name": text,
  "exclude-paths": listOf("folders", text, "docs"),

  versioning: oneOf(VERSIONING),
  "bump-minor-pre-major": flag,
  "bump-patch-for-minor-pre-major": flag,
  prerelease: flag,
  "prerelease-type": text,
  "release-as": versionOrNone,
  "initial-version": version,
  "skip-snapshot": flag,

  "version-file": text,
  "extra-files": listOf("files", nameOr(word("README.md"), extraFile), "README.md"),
  "date-format": text,

  "changelog-path": text,
  "changelog-host": text,
  "changelog-type": oneOf(["default", "github"]),
  "changelog-sections": listOf("sections", section, SECTION),
  "skip-changelog": flag,

  "include-component-in-tag": flag,
  "include-v-in-tag": flag,
  "include-v-in-release-name": flag,
  "tag-separator": text,
  "skip-github-release": flag,
  draft: flag,
  "force-tag-creation": flag,

  "separate-pull-requests": flag,
  "draft-pull-request": flag,
  "pull-request-title-pattern": text,
  "pull-request-header": text,
  "pull-request-footer": text,
  "component-no-space": flag,
};

const PACKAGES = { ".": { "release-type": "node" } };
const packageShape = fields(OF_A_PACKAGE, PACKAGES["."]);

const OF_THE_WHOLE = {
  ...OF_A_PACKAGE,
  packages: byName(packageShape, PACKAGES),
  plugins: listOf("plugins", nameOr(pluginName, plugin), "node-workspace"),
  "bootstrap-sha": text,
  "last-release-sha": text,
  "commit-search-depth": count,
  "group-pull-request-title-pattern": text,
  signoff: text,
};
const configShape = fields(OF_THE_WHOLE, { packages: PACKAGES });

export type Settings = ValueOf<typeof packageShape>;
export type Config = ValueOf<typeof configShape>;
export type Section = ValueOf<typeof section>;
export type ExtraFile = ValueOf<typeof extraFile>;
export type Plugin = ValueOf<typeof plugin>;

/** They tune how Release Please asks GitHub, or do nothing there either. */
const NEEDLESS = [
  "$schema",
  "always-link-local",
  "always-update",
  "commit-batch-size",
  "include-commit-authors",
  "release-search-depth",
  "sequential-calls",
];
const LABELS = /^(label|(release|snapshot|extra)-label|skip-labeling)$/;
/** Versions of Release Please that are not the one followed here have these, and they decide what is released. */
const UNSUPPORTED = ["additional-paths", "include-paths"];

function checkKeys(holder: Record<string, unknown>, known: object, file: DataFile, path: DataPath): void {
  for (const key of Object.keys(holder).filter((each) => !(each in known) && !NEEDLESS.includes(each))) {
    const place = file.locate([...path, key], "key");
    if (UNSUPPORTED.includes(key))
      throw new UsageError(`${key} would change what is released, and Release Please's rules lack it.`, place);
    if (LABELS.test(key)) log.notice(`${key} is ignored, since release pull requests get no labels.`, place);
    else log.warning(`${key} is ignored here, as by Release Please.${didYouMean(key, Object.keys(known))}`, place);
  }
}

export function checkConfig(file: DataFile): Config {
  const config = configShape.check(file.value, file, []);
  const packages = Object.entries(config.packages ?? {});
  if (!packages.length)
    throw mustBe("an object with at least one package", config.packages, PACKAGES, file, ["packages"]);
  checkKeys(config, OF_THE_WHOLE, file, []);
  for (const [path, own] of packages) checkKeys(own, OF_A_PACKAGE, file, ["packages", path]);
  return config;
}

export const pluginsOf = (config: Config): Plugin[] =>
  (config.plugins ?? []).map((each) => (typeof each === "string" ? { type: each } : each));

/** The package's own, over those that stand at the top. */
export function settingsOf(config: Config, path: string): Settings {
  const own = Object.entries(config.packages?.[path] ?? {}).filter(([, value]) => value !== null);
  return { ...config, ...Object.fromEntries(own) };
}
