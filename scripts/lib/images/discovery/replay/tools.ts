// The ways to start a tool other than by its plain name.
import { posix } from "node:path";

const TOOL = "goreleaser|ko|crane|regctl|cosign|skopeo";
/** As a file that a Makefile installs under its version, a Go package, or an image. */
const SPELLED = new RegExp(`(?:^|/)(${TOOL})(?:-cross|-pro)?(?:/v\\d+|/stable)?(?:[-_@:]v?\\d[^/]*|[@:][^/]*)?$`);
const DOCKER_FLAG_WITH_VALUE =
  /^(-[evwu]|--(env|env-file|volume|workdir|user|net|network|platform|name|mount|entrypoint))$/;

function startOf(words: string[]): number {
  const [first = "", second = ""] = words;
  const isOperand = (word: string, at: number) => at > 1 && !word.startsWith("-");
  if (posix.basename(first) === "go" && /^(run|tool)$/.test(second))
    return words.findIndex((word, at) => isOperand(word, at) && !word.endsWith(".mod"));
  if (first === "docker" && second === "run")
    return words.findIndex((word, at) => isOperand(word, at) && !DOCKER_FLAG_WITH_VALUE.test(words[at - 1] ?? ""));
  return 0;
}

/** The same call with the tool's plain name first, where it is one of the tools that handle images. */
export function withPlainTool(words: string[]): string[] {
  const start = startOf(words);
  const tool = SPELLED.exec(words[start] ?? "")?.[1];
  return tool ? [tool, ...words.slice(start + 1)] : words;
}
