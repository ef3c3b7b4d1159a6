// What the usual actions of a CI job stand for: a version, a tool, a service, or a command.
import { posix } from "node:path";
import { WORKSPACE } from "../../projects/shell/disk.ts";
import { isTool } from "../../projects/toolchains/tools.ts";
import type { Step } from "../../projects/workflows/followers.ts";
import type { OwnJob } from "./own-job.ts";

/** Gives the script that does what the action does, if there is more to it than settings. */
type Meaning = (own: OwnJob, step: Step) => unknown;

/** The caller does the same by itself, or has no need of it. */
const NEEDLESS =
  /^actions\/cache|rust-cache|harden-runner|cancel-workflow|skip-duplicate|wrapper-validation|paths-filter|problem-matcher|free-disk-space|setup-maven|alls-green|setup-mold/;

const ON_EVERY_RUNNER =
  /^(node|npm|yarn|python|pip|go|cargo|rustup|java|mvn|gradle|php|composer|ruby|dotnet|docker|git|make|cmake|gcc|clang|ninja|helm|jq|apt|install|test|env|cache|coverage|pytest|jest)$/;

const wordsOf = (text = "") => text.split(/[\s,]+/).filter(Boolean);
const lastLine = (text = "") => text.trim().split("\n").at(-1)?.trim() ?? "";
const inFolder = (folder: string | undefined, command: string) => `cd ${folder || "."}\n${command.trim()}`;

const tool =
  (name: string, input = "version"): Meaning =>
  (own, { inputs }) =>
    own.addTool(name, inputs[input]);

function setUpRust(own: OwnJob, { uses, ref = "", inputs }: Step): string {
  // The action's ref may name the toolchain, or a component that it then takes from the nightly one.
  const ofRef = uses?.startsWith("dtolnay/") ? ref.replace(/^(miri|clippy)$/, "nightly") : "";
  const version =
    inputs.toolchain || inputs["rust-version"] || (/^(stable|beta|nightly|1\.\d+)/.test(ofRef) ? ofRef : "");
  const earlier = own.versions.rust;
  own.versions.rust = version;
  if (inputs.override === "true" || uses?.startsWith("actions-rust-lang/")) own.overridesRustup = true;
  if (uses?.startsWith("actions-rust-lang/") && inputs.rustflags !== "")
    own.variables.RUSTFLAGS = inputs.rustflags ?? "-D warnings";
  const components = wordsOf(ref === "miri" ? "miri rust-src" : inputs.components).filter(
    (name) => !/^(clippy|rustfmt)/.test(name),
  );
  const targets = wordsOf(inputs.targets ?? inputs.target).filter((name) => name !== "x86_64-unknown-linux-gnu");
  return [
    earlier && earlier !== version && `rustup toolchain install ${earlier} --profile minimal -c clippy -c rustfmt`,
    components.length && `rustup component add ${components.join(" ")}`,
    targets.length && `rustup target add ${targets.join(" ")}`,
  ]
    .filter(Boolean)
    .join("\n");
}

function installTools(own: OwnJob, { ref, inputs, label }: Step): void {
  for (const typed of wordsOf(inputs.tool ?? inputs.crate ?? ref)) {
    const [given = "", version] = typed.split("@");
    const name = /^(nextest|llvm-cov|tarpaulin)$/.test(given) ? `cargo-${given}` : given;
    if (isTool(name)) own.addTool(name, version);
    else if (name === "protoc") own.systemPackages.add("protobuf-compiler");
    else {
      own.lacking.add(given);
      own.omit(label, `Slipway cannot fetch ${given}. Install it in install-command.`);
    }
  }
}

function setUpPoetry(own: OwnJob, { inputs }: Step): void {
  own.addTool("poetry", inputs.version ?? inputs["poetry-version"]);
  if (inputs["virtualenvs-create"] === "false") own.inputs.venv = true;
  if (inputs["virtualenvs-in-project"] === "true") own.variables.POETRY_VIRTUALENVS_IN_PROJECT = "true";
}

const runGradle: Meaning = (_, { inputs }) =>
  inputs.arguments && inFolder(inputs["build-root-directory"], `./gradlew ${inputs.arguments.replaceAll("\n", " ")}`);

function runRuff(own: OwnJob, { inputs }: Step): string {
  own.addTool("ruff", inputs.version);
  return `ruff ${inputs.args ?? "check"} ${inputs.src ?? "."}`;
}

/** By the action's name in lower case. */
const ACTIONS: Record<string, Meaning> = {
  "actions/checkout"(own, { inputs }) {
    if (inputs.repository) own.obstacle ??= "It checks out another repository.";
    own.checkoutFolder = posix.resolve(WORKSPACE, inputs.path || ".");
    if (/^(true|recursive)$/.test(inputs.submodules ?? "")) own.inputs.submodules = `${inputs.submodules}`;
    if (inputs.lfs === "true") own.inputs.lfs = true;
    if (inputs["fetch-depth"] === "0") own.inputs["whole-history"] = true;
  },
  "actions/download-artifact"(own) {
    own.obstacle ??= "It needs another job's files.";
  },
  "github/codeql-action/init"(own) {
    own.obstacle ??= "It builds for CodeQL, which security.yaml runs.";
  },
  "actions/setup-node"(own, { inputs }) {
    own.versions.node = inputs["node-version"] ?? "";
  },
  "actions/setup-go"(own, { inputs }) {
    own.versions.go = inputs["go-version"] ?? "";
  },
  "actions/setup-python"(own, { inputs }) {
    own.versions.python = lastLine(inputs["python-version"]);
  },
  "deadsnakes/action"(own, { inputs }) {
    own.versions.python = inputs["python-version"] ?? "";
  },
  "actions/setup-java"(own, { inputs }) {
    const { distribution = "temurin" } = inputs;
    const version = lastLine(inputs["java-version"]);
    own.versions.java = !version || /^(temurin|adopt)/.test(distribution) ? version : `${distribution}-${version}`;
  },
  "shivammathur/setup-php"(own, { inputs, label }) {
    own.versions.php = inputs["php-version"] ?? "";
    if (inputs.extensions) own.omit(label, "PHP is set up with its usual extensions only.");
  },
  "ramsey/composer-install": () => "composer install --no-interaction --no-progress",
  "dtolnay/rust-toolchain": setUpRust,
  "actions-rs/toolchain": setUpRust,
  "actions-rust-lang/setup-rust-toolchain": setUpRust,
  "hecrj/setup-rust-action": setUpRust,
  "actions-rs/cargo": (_, { inputs }) =>
    ["cargo", inputs.toolchain && `+${inputs.toolchain}`, inputs.command, inputs.args].filter(Boolean).join(" "),
  "actions-rs/clippy-check": (_, { inputs }) => `cargo clippy ${inputs.args ?? ""}`,
  "actions-rust-lang/rustfmt": () => "cargo fmt --all --check",
  "taiki-e/install-action": installTools,
  "taiki-e/cache-cargo-install-action": installTools,
  "baptiste0928/cargo-install": installTools,
  "dtolnay/install": installTools,
  "arduino/setup-protoc": (own) => own.systemPackages.add("protobuf-compiler"),
  "pnpm/action-setup"(own, { inputs }) {
    own.addTool("pnpm", inputs.version);
    return /^(false|null|)$/.test(inputs.run_install ?? "") ? undefined : "pnpm install";
  },
  "oven-sh/setup-bun": tool("bun", "bun-version"),
  "denoland/setup-deno": tool("deno", "deno-version"),
  "biomejs/setup-biome": tool("biome"),
  "bahmutov/npm-install"({ job }, { inputs }) {
    const folder = inputs["working-directory"];
    const hasYarn = job.disk.has(posix.resolve(WORKSPACE, folder ?? ".", "yarn.lock"));
    return inFolder(folder, hasYarn ? "yarn install --frozen-lockfile" : "npm ci");
  },
  "astral-sh/setup-uv"(own, { inputs }) {
    own.addTool("uv", inputs.version);
    if (inputs["python-version"]) own.versions.python = inputs["python-version"];
    if (inputs["activate-environment"] !== "true") return undefined;
    own.pathFolders.push(`${WORKSPACE}/.venv/bin`);
    return "uv venv --allow-existing";
  },
  "snok/install-poetry": setUpPoetry,
  "abatilo/actions-poetry": setUpPoetry,
  "gr1n/setup-poetry": setUpPoetry,
  "pdm-project/setup-pdm"(own, { inputs }) {
    own.addTool("pdm", inputs.version);
    if (inputs["python-version"]) own.versions.python = inputs["python-version"];
  },
  "pypa/hatch": tool("hatch"),
  "wntrblm/nox": tool("nox"),
  "extractions/setup-just": tool("just", "just-version"),
  "arduino/setup-task": tool("task"),
  "go-task/setup-task": tool("task"),
  "astral-sh/ruff-action": runRuff,
  "chartboost/ruff-action": runRuff,
  "psf/black"(own, { inputs }) {
    own.addTool("black", inputs.version);
    return `black ${inputs.options ?? "--check --diff"} ${inputs.src ?? "."}`;
  },
  "pre-commit/action"(own, { inputs }) {
    own.addTool("pre-commit");
    return `pre-commit run --show-diff-on-failure ${inputs.extra_args ?? "--all-files"}`;
  },
  "golangci/golangci-lint-action"(own, { inputs, ref = "", label }) {
    // Up to its version 6, the action only runs the linter's version 1.
    const newest = /^v[1-6]\b/.test(ref) ? "1" : "";
    own.addTool("golangci-lint", /\d/.test(inputs.version ?? "") ? inputs.version : newest);
    if (inputs["only-new-issues"] === "true")
      return own.omit(label, "It judges only the lines that a pull request changes.");
    return inputs["install-only"] === "true"
      ? undefined
      : inFolder(inputs["working-directory"], `golangci-lint run ${inputs.args ?? ""}`);
  },
  "dominikh/staticcheck-action"(own, { inputs }) {
    own.addTool("staticcheck", inputs.version);
    return inFolder(inputs["working-directory"], "staticcheck ./...");
  },
  "gradle/actions/setup-gradle": runGradle,
  "gradle/gradle-build-action": runGradle,
  "awalsh128/cache-apt-pkgs-action": (_, { inputs }) => `apt-get install ${wordsOf(inputs.packages).join(" ")}`,
  "coactions/setup-xvfb": (_, { inputs }) => `xvfb-run --auto-servernum ${inputs.run}`,
  "supercharge/redis-github-action"(own, { inputs }) {
    own.services.redis = {
      image: `redis:${inputs["redis-version"] ?? "latest"}`,
      ports: [`${inputs["redis-port"] ?? 6379}:6379`],
    };
  },
  "ikalnytskyi/action-setup-postgres"(own, { inputs }) {
    const { username = "postgres", password = "postgres", database = "postgres", port = "5432" } = inputs;
    own.services.postgres = {
      image: `postgres:${inputs["postgres-version"] ?? "latest"}`,
      env: { POSTGRES_USER: username, POSTGRES_PASSWORD: password, POSTGRES_DB: database },
      ports: [`${port}:5432`],
    };
  },
};

export const isKnownAction = (uses: string): boolean => Object.hasOwn(ACTIONS, uses.replace(/@.*/, "").toLowerCase());

/** Notes the action's settings in the job. Gives the script that it stands for, which may be empty. */
export function followAction(own: OwnJob, step: Step): string {
  const name = `${step.uses}`.toLowerCase();
  if (isKnownAction(name)) {
    const script = ACTIONS[name]?.(own, step);
    return typeof script === "string" ? script : "";
  }
  if (NEEDLESS.test(name)) return "";
  // An action is usually named for the program that it installs.
  for (const word of name.split("/").slice(1).join("-").split(/[-_]/))
    if (!ON_EVERY_RUNNER.test(word)) own.lacking.add(word);
  const what = step.label === step.uses ? "it" : step.uses;
  const advice = /setup|install|toolchain/.test(name)
    ? " If the checks need what it installs, add that to install-command."
    : "";
  own.omit(step.label, `Slipway has nothing for ${what}.${advice}`);
  return "";
}
