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
  /(^|[ /:_-])(tests?|pytest|gotestsum|ginkgo|vitest|jest|lint|eslint|hadolint|golangci-lint|ruff|mypy|check|typecheck|vet|fmt|clippy|audit|coverage|e2e|deploy|publish|notify|sonar|codecov|coveralls)($|[ .:_-])/;
const SENDS_OR_PROBES = /\s(-X ?POST|-d|--data\S*|--request)\s|\blocalhost\b|127\.0\.0\.1/;
const INSTALLS =
  /^((npm|pnpm|yarn|bun|composer|bundle|poetry|pip3?|python3? -m pip|cargo|go) (ci|install|i|add|mod|get)|uv (sync|pip)|yarn$|dotnet restore)/;

/** The absolute paths within the repository that a call's words may be. */
export function pathsNamedBy({ words, folder }: Pick<Call, "words" | "folder">): string[] {
  const typed = words.slice(1).filter((word) => !/^([-+$~]|\d*$)/.test(word));
  const changed = /^(cp|ln|install|rsync)$/.test(words[0] ?? "") ? typed.slice(-1) : typed;
  return changed.map((path) => posix.resolve(folder, path)).filter((path) => inRepository(path) !== undefined);
}

/** The absolute paths within the repository that curl or wget is told to write. */
export function downloadsOf({ words, folder }: Call): string[] {
  const flag = { curl: /^(-\w*o|--output)$/, wget: /^(-\w*[OP]|--output-document)$/ }[words[0] ?? ""];
  const outputs = words.filter((_, at) => flag?.test(words[at - 1] ?? ""));
  return pathsNamedBy({ words: ["", ...outputs], folder });
}

/** Kubebuilder's Makefile builds from a copy of this Dockerfile, which differs only in where its compiler runs. */
export function madeCrossPlatformFrom({ words, folder }: Call): string | undefined {
  const isThatCopy = words[0] === "sed" && words.some((word) => /^1 s\/.*FROM --platform=.*BUILDPLATFORM/.test(word));
  return isThatCopy ? posix.resolve(folder, words.at(-1) ?? "") : undefined;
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
  if (/^go (build|install) .*goreleaser/.test(line)) return "none";
  if (INSTALLS.test(line)) return "setup";
  if (/^(curl|wget)$/.test(name)) return SENDS_OR_PROBES.test(line) ? "other" : "build";
  const alsoBuilds = /\b(build|package|verify|assemble|bootJar|dotnet publish)\b/.test(line);
  return ELSEWHERE.test(name) || (CHECK.test(line) && !alsoBuilds) ? "other" : "build";
}
