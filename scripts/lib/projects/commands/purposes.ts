// What a command is for, by its name.
import type { UsualCheck } from "../toolchains/toolchain.ts";

/** `prepare` is whatever else may change something, `show` only prints, `report` is about coverage, and `deliver` publishes. */
export type Purpose = UsualCheck | "install" | "prepare" | "show" | "report" | "deliver";

/** Of a command that serves several, the first counts. */
const RANKED: Purpose[] = [
  "deliver",
  "test",
  "lint",
  "typecheck",
  "format",
  "build",
  "install",
  "report",
  "prepare",
  "show",
];

export const mainPurpose = (purposes: Purpose[]): Purpose => RANKED.find((each) => purposes.includes(each)) ?? "show";

const BY_NAME: [Purpose, RegExp][] = [
  ["install", /^(install|deps|dependencies|setup|set up|bootstrap|init|prepare)\b/],
  ["deliver", /^(deploy|publish|release|upload)\b/],
  ["test", /^(run )?tests?\b(?! (types?|typing|lint\w*|format\w*|style|build)$)/],
  ["typecheck", /\b(type ?check(s|ing)?|check types?|types|typing|mypy|pyright|tsc)\b/],
  [
    "format",
    /\b(format(ting)?|fmt|prettier|style)\b.*\bcheck\b|\bcheck\b.*\b(format(ting)?|fmt|prettier|style)\b|\bfmtcheck\b/,
  ],
  ["lint", /\b(lint\w*|eslint|clippy|vet|flake8|ruff|pre commit|pep8)\b/],
  ["build", /^(build|compile)\b(?!.*\band test)/],
  [
    "test",
    /\b((run|unit|py)?tests?|specs?|unit|coverage|cover)\b(?! (reports?|results?|data|db|database|env\w*|badge)\b)/,
  ],
];

/** Of a script, a target or a step, such as `test:unit` or "Run the linter". */
export function purposeOfName(name: string): Purpose | undefined {
  const words = name
    .toLowerCase()
    .replace(/[^a-z\d]+/g, " ")
    .trim();
  return BY_NAME.find(([, pattern]) => pattern.test(words))?.[0];
}
