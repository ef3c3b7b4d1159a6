// The programs that only start another one, such as `uv run` and `npx`.
import { posix } from "node:path";

/** Each matches the words before the wrapper's own flags. */
const WRAPPER =
  /^(npx|pnpx|bunx|uvx|xvfb-run|cross-env|dotenv|c8|nyc|(npm|pnpm|yarn) (exec|dlx)|(uv|poetry|pdm|pipenv|pipx|rye|coverage|uv tool) run|go tool|python[\d.]*|php)(?= )/;

const TAKES_VALUE =
  /^(-[pWXe]|--(python|with(-\w+)?|(only-|no-)?group|extra|package|from|project|directory|env-file|source|rcfile|omit|include|reporter|server-args|spec|resolution|index))$/;

/** The words of the program that it starts. `undefined` where it is no wrapper. */
export function wrappedBy(words: string[]): string[] | undefined {
  const [program, first = "", ...rest] = words;
  if (program === "cargo" && first.startsWith("+")) return [program, ...rest];
  if (program === "cargo" && /^(hack|minimal-versions|all-features)$/.test(first)) {
    const verb = rest.findIndex((word) => /^(test|nextest|check|clippy|build|doc)$/.test(word));
    return [program, ...rest.slice(Math.max(verb, 0))];
  }
  if (program === "go" && first === "run" && /^\w+\.\w+\//.test(rest[0] ?? ""))
    return [`${rest[0]}`.replace(/(\/v\d+)?(@.*)?$/, ""), ...rest.slice(1)];

  const [wrapper] = WRAPPER.exec(words.join(" ")) ?? [];
  if (!wrapper) return undefined;
  const after = words.slice(wrapper.split(" ").length);
  const isOwn = (word: string, at: number) =>
    /^-|^\w+=/.test(word) ||
    (TAKES_VALUE.test(after[at - 1] ?? "") && !(wrapper === "coverage run" && after[at - 1] === "-p"));
  const start = after.findIndex((word, at) => !isOwn(word, at));
  const isInlineCode = after.slice(0, start).includes("-c");
  return start < 0 || isInlineCode ? undefined : after.slice(start);
}

/** Without its folder, and without a version as in `pnpm@9` or `ruff==0.9.0`. */
export const programOf = (word: string): string => posix.basename(word).replace(/(?<=.)(@|==).*/, "");

const FOLDER_FLAGS: Record<string, RegExp> = {
  npm: /^--prefix$/,
  pnpm: /^(-C|--dir)$/,
  yarn: /^--cwd$/,
  bun: /^--cwd$/,
  go: /^-C$/,
  uv: /^--(directory|project)$/,
  poetry: /^(-C|--directory)$/,
  cargo: /^--manifest-path$/,
  mvn: /^(-f|--file)$/,
  mvnw: /^(-f|--file)$/,
  gradle: /^(-p|--project-dir)$/,
  gradlew: /^(-p|--project-dir)$/,
};

/** The folder that a flag sends the program to, and the words without that flag. */
export function enteredBy(words: string[], folder: string): { words: string[]; folder: string } {
  const [program = ""] = words;
  const flag = Object.hasOwn(FOLDER_FLAGS, program) ? FOLDER_FLAGS[program] : undefined;
  const at = words.findIndex((word) => flag?.test(word.replace(/=.*/, "")));
  if (at < 0) return { words, folder };
  const attached = words[at]?.split("=")[1];
  const path = (attached ?? words[at + 1] ?? ".").replace(/[^/]*\.(toml|xml)$/, "");
  return { words: words.toSpliced(at, attached ? 1 : 2), folder: posix.resolve(folder, path) };
}
