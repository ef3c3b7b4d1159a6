// A language is its row here and its file in languages/. Inputs, detection, set-up steps and caches all follow from the row.
import type { Project } from "./toolchain.ts";

interface Toolchain {
  /** Any of these files marks the language. */
  markers: string[];
  /** These count only when no language has one of its `markers`. */
  lesserMarkers?: string[];
  /** Installs a version on a runner: an action and its input for the version, or a command that reads $VERSION. */
  setUp?: { action: string; version: string; with?: Record<string, string | boolean> } | { run: string };
  /** Where its tools keep downloads, and the files that decide which. */
  cache?: { folders: string[]; keys: string[] };
  load(): Promise<{ open(): Promise<Project> }>;
}

/** In the order of detection: a PHP, Java or Python project often has a package.json too, and any may have a Dockerfile. */
export const TOOLCHAINS = {
  php: {
    markers: ["composer.json"],
    setUp: { action: "shivammathur/setup-php", version: "php-version", with: { coverage: "pcov" } },
    cache: { folders: ["~/.cache/composer"], keys: ["composer.json", "composer.lock"] },
    load: () => import("./languages/php.ts"),
  },
  java: {
    markers: ["build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts"],
    lesserMarkers: ["pom.xml"],
    setUp: { action: "actions/setup-java", version: "java-version", with: { distribution: "temurin" } },
    cache: {
      folders: ["~/.gradle/caches/modules-2", "~/.gradle/wrapper", "~/.m2/repository"],
      keys: ["{,*/}*.gradle*", "gradle/**/*.{toml,properties}", "{,*/}pom.xml"],
    },
    load: () => import("./languages/java.ts"),
  },
  python: {
    markers: ["pyproject.toml", "setup.py", "requirements.txt"],
    setUp: { action: "actions/setup-python", version: "python-version" },
    cache: {
      folders: ["~/.cache/pip", "~/.cache/uv", "~/.cache/pypoetry/artifacts", "~/.cache/pypoetry/cache"],
      keys: ["pyproject.toml", "{uv,poetry}.lock", "requirements*.txt"],
    },
    load: () => import("./languages/python.ts"),
  },
  node: {
    markers: ["package.json"],
    setUp: { action: "actions/setup-node", version: "node-version", with: { "package-manager-cache": false } },
    cache: {
      folders: ["~/.npm", "~/.local/share/pnpm/store", "~/.cache/yarn", "~/.yarn/berry/cache", "~/.bun/install/cache"],
      keys: ["{package-lock,npm-shrinkwrap}.json", "pnpm-lock.yaml", "{yarn,bun}.lock*"],
    },
    load: () => import("./languages/node.ts"),
  },
  go: {
    markers: ["go.mod", "go.work"],
    setUp: { action: "actions/setup-go", version: "go-version", with: { cache: false } },
    cache: { folders: ["~/go/pkg/mod", "~/.cache/go-build"], keys: ["go.{mod,sum,work.sum}"] },
    load: () => import("./languages/go.ts"),
  },
  rust: {
    markers: ["Cargo.toml"],
    // An old or a nightly one may lack the components.
    setUp: {
      run: `rustup toolchain install "$VERSION" --profile minimal -c clippy -c rustfmt || rustup toolchain install "$VERSION" --profile minimal
rustup default "$VERSION"`,
    },
    cache: { folders: ["~/.cargo/registry/cache", "~/.cargo/registry/index", "~/.cargo/git/db"], keys: ["Cargo.*"] },
    load: () => import("./languages/rust.ts"),
  },
  docker: { markers: [], lesserMarkers: ["Dockerfile"], load: () => import("./languages/docker.ts") },
  other: { markers: [], load: () => import("./languages/other.ts") },
} satisfies Record<string, Toolchain>;

export type Language = keyof typeof TOOLCHAINS;

export const LANGUAGES = Object.keys(TOOLCHAINS) as Language[];

export const toolchainOf = (language: Language): Toolchain => TOOLCHAINS[language];

/** All that `toolchain` reads, at any depth, as patterns for a sparse checkout. */
export const PROJECT_FILES = [
  ".*",
  "!.yarn/",
  "*.toml",
  "*.lock*",
  "*-lock.*",
  "*.gradle*",
  "gradle/",
  "gradle.properties",
  "pom.xml",
  "package.json",
  "npm-shrinkwrap.json",
  "pnpm-workspace.yaml",
  "composer.json",
  "requirements*.txt",
  "setup.*",
  "go.*",
  "rust-toolchain",
  "Dockerfile",
  "*akefile",
];
