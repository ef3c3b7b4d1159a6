// What the other programs of a script mean for an image: nothing, a check, or perhaps files that its build copies.
import { posix } from "node:path";
import { inRepository } from "../../../projects/shell/disk.ts";
import type { Call } from "../../../projects/shell/outcome.ts";
import type { Preparation } from "./ledger.ts";

/** `other` does something of its own, such as testing or deploying. */
export type Effect = "none" | "other" | Preparation["kind"];

const ONLY_LOOKS =
  /^(ls|df|du|free|nproc|uname|whoami|id|which|type|printenv|tree|file|stat|lscpu|hostname|cat|grep|head|tail|wc|diff|sha\d+sum|md5sum|swapoff|systemctl|service|sysctl|mktemp|find|jq|yq|awk|sed|seq|base64)$/;
const MOVES_FILES = /^(cp|mv|rm|mkdir|chmod|chown|ln|tar|unzip|zip|rsync|install|gzip|gunzip)$/;
const SYSTEM_PACKAGES = /^(apt|apt-get|apk|dpkg|snap|brew|rustup|corepack|pipx)$/;
const ELSEWHERE =
  /^(gh|git|kubectl|helm|ssh|scp|aws|az|gcloud|terraform|flyctl|docker|docker-compose|podman|cosign|trivy|grype|syft|kind|oras)$/;
const CHECK =
  /(^|[ /:_-])(tests?|pytest|gotestsum|ginkgo|vitest|jest|lint|eslint|hadolint|golangci-lint|ruff|mypy|check|typecheck|vet|fmt|clippy|audit|coverage|e2e|deploy|publish|notify)($|[ .:_-])/;
const SENDS_OR_PROBES = /\s(-X ?POST|-d|--data\S*|--request)\s|\blocalhost\b|127\.0\.0\.1/;
const INSTALLS =
  /^((npm|pnpm|yarn|bun|composer|bundle|poetry|pip3?|python3? -m pip|cargo|go) (ci|install|i|add|mod|get)|uv (sync|pip)|yarn$|dotnet restore)/;

/** The absolute paths within the repository that a call's words may be. */
export function pathsNamedBy({ words, folder }: Pick<Call, "words" | "folder">): string[] {
  const typed = words.slice(1).filter((word) => !/^([-+$~]|\d+$)/.test(word));
  const changed = /^(cp|ln|install|rsync)$/.test(words[0] ?? "") ? typed.slice(-1) : typed;
  return changed.map((path) => posix.resolve(folder, path)).filter((path) => inRepository(path) !== undefined);
}

/** The absolute paths within the repository that curl or wget is told to write. */
export function downloadsOf({ words, folder }: Call): string[] {
  const flag = { curl: /^(-\w*o|--output)$/, wget: /^(-\w*[OP]|--output-document)$/ }[words[0] ?? ""];
  const outputs = words.filter((_, at) => flag?.test(words[at - 1] ?? ""));
  return pathsNamedBy({ words: ["", ...outputs], folder });
}

export function effectOf({ words, folder }: Call): Effect {
  const name = posix.basename(words[0] ?? "");
  const line = [name, ...words.slice(1)].join(" ");
  const touchesCheckout = pathsNamedBy({ words, folder }).length > 0;
  if (/^(sed|yq|perl) (.* )?-\w*i|^(npm|pnpm|yarn|uv|poetry) version .|versions:set|^patch |^git apply/.test(line))
    return "edit";
  if (ONLY_LOOKS.test(name) || /^\S+ (--?v|(--)?version|env)$/.test(line)) return "none";
  if (MOVES_FILES.test(name)) return touchesCheckout ? (/^(mkdir|chmod|chown)$/.test(name) ? "setup" : "edit") : "none";
  if (SYSTEM_PACKAGES.test(name)) return /\b(remove|purge|clean|autoremove)\b/.test(line) ? "none" : "setup";
  if (INSTALLS.test(line)) return "setup";
  if (/^(curl|wget)$/.test(name)) return SENDS_OR_PROBES.test(line) ? "other" : "build";
  const alsoBuilds = /\b(build|package|verify|assemble|bootJar|dotnet publish)\b/.test(line);
  return ELSEWHERE.test(name) || (CHECK.test(line) && !alsoBuilds) ? "other" : "build";
}

/** For a call that only looks a version up in a file: a script that does the same with tools that can be followed. */
export function versionQuestion({ words }: Call): string | undefined {
  const line = words.join(" ");
  const inToml = (key: string, ...files: string[]) =>
    files
      .map((file) => `if [ -f ${file} ]; then sed -nE 's/^${key} *= *"([^"]+)".*/\\1/p' ${file} | head -1; exit; fi`)
      .join("\n");
  const tool = /^mise (?:config get tools\.|current )(\w+)$/.exec(line)?.[1];
  if (tool) return inToml(tool, "mise.toml", ".mise.toml", ".mise/config.toml", ".config/mise.toml");
  if (/^(poetry version (-s|--short)|uv version --short|hatch version)$/.test(line))
    return inToml("version", "pyproject.toml");
  if (line === "npm pkg get version") return "jq .version package.json";
  if (line !== "go mod edit -json") return undefined;
  return `printf '{"Go":"%s","Toolchain":"%s"}' "$(sed -n 's/^go //p' go.mod)" "$(sed -n 's/^toolchain //p' go.mod)"`;
}
