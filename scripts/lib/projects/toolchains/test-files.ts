// Which of a project's files hold tests, by each language's custom.
import { textOfFile } from "../../core/files/text-file.ts";
import { NO_PROJECT } from "./files.ts";

const NAMES: Record<string, RegExp> = {
  node: /[.](test|spec)\.[cm]?[jt]sx?$|(^|\/)(__tests__|tests?)\/.*\.[cm]?[jt]sx?$|(^|\/)test\.[cm]?[jt]s$/,
  python: /(^|\/)(test_[^/]*|[^/]*_test|tests)\.py$/,
  go: /_test\.go$/,
  rust: /\.rs$/,
  java: /(^|\/)src\/\w*[tT]est\/.*(Tests?|Spec|IT|\/Test\w*)\.(java|kt|groovy|scala)$/,
  php: /Test\.php$/,
};

const isRustTest = (path: string) => /#\[(\w+::)?test\b/.test(textOfFile(path));

export function firstTestFile(language: string, paths: readonly string[]): string | undefined {
  const isAside = (path: string) => NO_PROJECT.test(path.replaceAll("__tests__", "tests"));
  return paths.find(
    (path) => NAMES[language]?.test(path) && !isAside(path) && (language !== "rust" || isRustTest(path)),
  );
}
