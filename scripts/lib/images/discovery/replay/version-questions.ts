// The calls that only look a version up in one of the repository's files.
import { posix } from "node:path";
import { Pom } from "../../../projects/manifests/pom.ts";
import type { Disk } from "../../../projects/shell/disk.ts";
import type { Call } from "../../../projects/shell/outcome.ts";

/** The first group of the pattern, in the first of the files that has it. */
type Find = (pattern: RegExp, ...files: string[]) => string | undefined;
type Answer = (find: Find, asked: RegExpExecArray) => string | undefined;

const inToml = (key: string) => new RegExp(`^${key} *= *"([^"]+)"`, "m");
const MISE_FILES = ["mise.toml", ".mise.toml", ".mise/config.toml", ".config/mise.toml"];
const WHOLE = /(.+)/s;
const IN_GRADLE = /^version *=? *["']?(\d[^"'\s]*)/m;
const GRADLE_FILES = ["build.gradle.kts", "build.gradle", "gradle.properties"];

const after = (label: string, version: string | undefined) => version && label + version;
const asJson = (version: string | undefined, shape: (version: string) => unknown) =>
  version && JSON.stringify(shape(version));

function plainVersionOf(pom = ""): string | undefined {
  const version = new Pom(pom).own("version");
  return version?.includes("$") ? undefined : version;
}

const QUESTIONS: [line: RegExp, answer: Answer][] = [
  [/^mise (?:config get tools\.|current )(\w+)$/, (find, [, tool = ""]) => find(inToml(tool), ...MISE_FILES)],
  [
    /^(poetry version (-s|--short)|uv version --short|hatch version)$/,
    (find) => find(inToml("version"), "pyproject.toml"),
  ],
  [/^python3? -c .*toml.*pyproject\.toml.*\[.version.\]\)?\s*$/s, (find) => find(inToml("version"), "pyproject.toml")],
  [/^npm pkg get version$/, (find) => asJson(find(/"version": *"([^"]+)"/, "package.json"), String)],
  [
    /^mvnw? .*(-Dexpression=project\.version|-Dexec\.args=\$\{project\.version\})/,
    (find) => plainVersionOf(find(WHOLE, "pom.xml")),
  ],
  [/^gradlew? (-\S+ )*properties\b/, (find) => after("version: ", find(IN_GRADLE, ...GRADLE_FILES))],
  [/^gradlew? (-\S+ )*(print|get)Version\b/, (find) => find(IN_GRADLE, ...GRADLE_FILES)],
  [
    /^cargo metadata .*--no-deps/,
    (find) => {
      const name = find(/^\[package\]\r?\nname *= *"([^"]+)"/m, "Cargo.toml");
      return name && asJson(find(inToml("version"), "Cargo.toml"), (version) => ({ packages: [{ name, version }] }));
    },
  ],
  [
    /^go mod edit -json$/,
    (find) =>
      asJson(find(/^go (\S+)/m, "go.mod"), (Go) => ({ Go, Toolchain: find(/^toolchain (\S+)/m, "go.mod") ?? "" })),
  ],
];

const LONGEST_START = 20_000;

/** What the call would print. `undefined` for any other call. */
export function versionAskedBy({ words, folder }: Call, disk: Disk): string | undefined {
  const line = [posix.basename(words[0] ?? ""), ...words.slice(1)].join(" ");
  const find: Find = (pattern, ...files) =>
    files
      .map((file) => pattern.exec(disk.read(posix.join(folder, file))?.slice(0, LONGEST_START) ?? "")?.[1])
      .find(Boolean);
  for (const [pattern, answer] of QUESTIONS) {
    const asked = pattern.exec(line);
    if (asked) return answer(find, asked);
  }
  return undefined;
}
