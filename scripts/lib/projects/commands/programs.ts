// The programs that checks call: each one's language, and what a call of it is for.
import type { Language } from "../toolchains/table.ts";
import type { Purpose } from "./purposes.ts";

/** The first pattern that matches the call, written on one line, decides. */
type Rules = [Purpose, RegExp][];

const ONLY_CHECKS = ".* (--check|--check-only|--diff|--list-different|-[cld])( |$)";
const formatter = (names: string) => new RegExp(`^(${names})(?= )${ONLY_CHECKS}`);

/** Each with the programs that tell the language, whatever they are asked for. */
const LANGUAGES: [Language, programs: RegExp, Rules][] = [
  [
    "node",
    /^(node|npm|npx|pnpm|yarn|bunx?|deno|tsx|ts-node|turbo|nx|lerna|ng|vite|next|playwright|cypress)$/,
    [
      [
        "deliver",
        /^(npm|pnpm|yarn( npm)?|bun|lerna|changeset|jsr|pkg-pr-new|vsce) publish|^(semantic-release|vercel|netlify|gh-pages|chromatic)\b|^wrangler .*deploy/,
      ],
      [
        "test",
        /^(npm|pnpm) (cit|it|install(-ci)?-test)\b|^(jest|vitest|mocha|_mocha|ava|tap|tape|uvu|jasmine|karma|borp|lab|wtr)( |$)|^(node|tsx) .*--test\b|^(bun|deno|ng|playwright|react-scripts) test|^cypress run/,
      ],
      [
        "install",
        /^(npm|pnpm|yarn|bun)( -\S+)* (ci|clean-install|i|install|add)( |$)|^yarn( -\S+)*$|^(playwright|cypress) install/,
      ],
      ["typecheck", /^(tsc|tsgo|vue-tsc) .*--noEmit|^(svelte-check|tsd|flow|attw)( |$)|^(deno|astro) check/],
      ["format", formatter("prettier|oxfmt|deno fmt")],
      [
        "lint",
        /^(eslint|oxlint|tslint|standard|xo|stylelint|jshint|knip|publint|markdownlint\S*|cspell)( |$)|^(biome (ci|check|lint)|(ng|next|deno) lint|dprint check)/,
      ],
      ["build", /^(tsc|tsup|tsdown|rollup|webpack|esbuild|unbuild)( |$)|^(vite|next|ng|astro|nuxt|nest|ncc) build/],
    ],
  ],
  [
    "python",
    /^(python[\d.]*|pip3?|pipx|uvx?|poetry|pdm|hatch|pipenv|tox|nox|coverage|manage\.py|setup\.py|maturin|ruff|black|isort)$/,
    [
      ["deliver", /^(twine upload|(uv|poetry|pdm|hatch|flit) publish|mkdocs gh-deploy)/],
      [
        "test",
        /^(py\.?test|unittest|nose2|nosetests|trial|behave|stestr|doctest)( |$)|^(manage\.py|setup\.py|django(-admin)?|hatch) test/,
      ],
      [
        "install",
        /^(pip3?|pipx|poetry|pdm|pipenv|flit|setup\.py)( -\S+)* (install|sync|develop|add)|^uv (sync|venv|(pip|tool) (install|sync))|^maturin develop/,
      ],
      ["typecheck", /^(mypy|pyright|basedpyright|pytype|(ty|pyrefly) check)( |$)/],
      ["format", formatter("black|isort|yapf|ruff format")],
      [
        "lint",
        /^(flake8|pylint|pycodestyle|pyflakes|pydocstyle|bandit|codespell|vulture|deptry)( |$)|^ruff(?! format)|^(poetry|twine) check|^uv lock .*--(check|locked)|^hatch fmt .*--check/,
      ],
      ["build", /^(uv|poetry|pdm|hatch|flit|maturin) build|^build( |$)|^setup\.py (sdist|bdist|build)/],
      ["report", /^coverage (xml|html|json|lcov)/],
    ],
  ],
  [
    "go",
    /^(go|gofmt|gofumpt|goimports|mage)$/,
    [
      ["test", /^go test|^(gotestsum|ginkgo|richgo|gotest)( |$)/],
      ["install", /^go (mod download|get|install \S+@)/],
      ["format", formatter("gofmt|gofumpt|goimports")],
      [
        "lint",
        /^go (vet|mod verify|mod tidy -diff)|^(golangci-lint run|staticcheck|revive|golint|errcheck|gosec)( |$)/,
      ],
      ["build", /^go (build|install)/],
      ["show", /^go (env|list|tool cover)|^cover /],
    ],
  ],
  [
    "rust",
    /^(cargo|rustup|rustc|cross|wasm-pack)$/,
    [
      ["deliver", /^cargo publish(?!.* --dry-run)/],
      ["build", /^cargo (nextest run|test|bench)\b.* --no-run\b/],
      ["show", /^cargo (tree|metadata|llvm-cov report)|^rustup show/],
      [
        "test",
        /^(cargo|cross|wasm-pack) (t|test|nextest run|tarpaulin|llvm-cov(?! (clean|show-env))|(miri|insta) test)( |$)/,
      ],
      ["install", /^cargo (fetch|install|binstall)/],
      ["format", formatter("cargo fmt|rustfmt")],
      ["lint", /^cargo (clippy|doc|machete)/],
      ["typecheck", /^cargo check/],
      ["build", /^(cargo|cross|wasm-pack) (b|build|package|publish)( |$)/],
    ],
  ],
  [
    "java",
    /^(java|mvnw?|gradlew?)$/,
    [
      [
        "deliver",
        /^mvnw? (.* )?(deploy|release:\w+)( |$)|^gradlew? (.* )?\S*(publish(?!\w*ToMavenLocal)|jib(?!Docker))/,
      ],
      [
        "build",
        /^mvnw? .*-D(skipTests|maven\.test\.skip)(=true)?( |$)|^gradlew? .*(-x|--exclude-task) :?(test|check)( |$)(?!.*[tT]est)/,
      ],
      ["test", /^mvnw? (.* )?(test|package|verify|install|integration-test|surefire:test)( |$)/],
      ["test", /^gradlew? (.* )?([\w-]*:)*(build|check|test(?!Classes)\w*|\w+Tests?|\w*[cC]overage\w*|jacoco\w+)( |$)/],
      ["format", /^(mvnw?|gradlew?) .*(spotless:check|spotlessCheck|fmt:check|formatter:validate|ktfmtCheck)/],
      ["lint", /^(mvnw?|gradlew?) .*(checkstyle|pmd|spotbugs|detekt|[lL]int|license:check|apiCheck|javadoc)/],
      ["install", /^mvnw? .*dependency:(go-offline|resolve)/],
      ["build", /^(mvnw?|gradlew?) .*(compile|assemble|[jJ]ar\b|[cC]lasses|ToMavenLocal)/],
    ],
  ],
  [
    "php",
    /^(php|composer)$/,
    [
      ["test", /^(phpunit|pest|paratest|artisan test)( |$)/],
      ["install", /^composer (install|update|require)/],
      ["typecheck", /^(phpstan|psalm)( |$)/],
      ["lint", /^(phpcs|php-cs-fixer|pint|composer validate)( |$)/],
    ],
  ],
];

const OF_ANY_LANGUAGE: Rules = [
  ["report", /^(codecov|coveralls|goveralls|codacy\S*|cc-test-reporter|sonar-scanner)( |$)|^curl .*codecov/],
  [
    "deliver",
    /^(aws|gcloud|kubectl)( |$)|^(docker|git) push|^docker login|^git commit|^gh (?!--version)|^goreleaser (?!check|build)/,
  ],
  [
    "lint",
    /^(pre-commit|prek) run|^(shellcheck|yamllint|actionlint|typos)( |$)|^git (diff|diff-index|diff-files) .*--(exit-code|quiet)/,
  ],
  ["install", /^(apt|apt-get|brew) /],
  [
    "show",
    /^(ls|cat|env|printenv|which|whoami|uname|date|df|free|tree|nproc)( |$)|^git (log|status|diff|rev-parse|describe|show)/,
  ],
];

const ASKS_FOR_VERSION =
  /^\S+ (--version|-version|version|-[vV]+|--info|info|--help)$|^(pip3?|uv pip|npm|poetry) (list|freeze|ls|show)\b/;

/** `line` starts with the program's name, without its folder. */
export function describeCall(line: string): { purpose: Purpose; language?: Language } {
  const [program = ""] = line.split(" ", 1);
  const purposeBy = (rules: Rules) => rules.find(([, pattern]) => pattern.test(line))?.[0];
  if (ASKS_FOR_VERSION.test(line)) return { purpose: "show" };
  for (const [language, programs, rules] of LANGUAGES) {
    const purpose = purposeBy(rules);
    if (purpose || programs.test(program)) return { purpose: purpose ?? "prepare", language };
  }
  return { purpose: purposeBy(OF_ANY_LANGUAGE) ?? "prepare" };
}
