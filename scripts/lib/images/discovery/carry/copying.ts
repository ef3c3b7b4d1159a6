// Whether a Dockerfile shows that something was made before its build.

import { posix } from "node:path";
import { examine } from "../../checks/faults.ts";
import { callsIn } from "../../dockerfile/calls.ts";
import { flagValues } from "../../dockerfile/needs.ts";
import { cleanPath, ignoreRules } from "../../dockerfile/patterns.ts";
import { unlessUnresolved } from "../../dockerfile/unresolved.ts";
import { type Checkout, inside } from "../../inference/checkout.ts";
import { ignoreFileOf, wildcardMatcher } from "../../inference/docker.ts";
import type { FileVersions } from "../replay/file-versions.ts";
import type { Build } from "../replay/ledger.ts";
import type { Copying } from "./prepare.ts";

const BUILDS_OR_INSTALLS =
  /^(?!apt|apk|yum|dnf|microdnf|chown|chmod|mkdir).*\b(build|install|ci|make|mvnw?|gradlew?|publish|compile|sync|yarn)\b/;
/** For each language, the commands that turn its sources into what runs. */
const COMPILERS = [
  /\b(npm|pnpm|yarn|bun|npx|vite|ng|next|turbo)\b.*\b(build|generate|prod|bundle|compile)/,
  /\b(go|goreleaser\S*) (build|install)\b/,
  /\b(cargo|cross) (build|zigbuild|install)\b/,
  /\b(mvnw?|gradlew?)\b/,
  /\bdotnet (build|publish)\b/,
];
/** These may run any of those. */
const MAY_COMPILE = /^(\S*\/)?(make|just|task|mage)\b|build\S*\.(sh|py|m?js)\b|\bgo generate\b/;
/** Keeps a folder in git whose real content is ignored. */
const PLACEHOLDER = /(^|\/)\.(gitkeep|keep|gitignore)$/;

export function copyingOf(checkout: Checkout, build: Build, { real }: FileVersions): Copying {
  const context = real(build.context);
  const buildArgs = Object.entries({ ...build.ownArgs, ...build.args }).map((pair) => pair.join("="));
  const asked = {
    ...build,
    context,
    dockerfile: real(build.dockerfile),
    buildArgs,
    contexts: new Map(Object.entries(build.contexts)),
  };
  const isKo = build.fields?.mode === "ko";
  const { faults = [], needs } = (isKo ? undefined : unlessUnresolved(() => examine(checkout, asked))) ?? {};
  const isInGit = (path: string) =>
    unlessUnresolved(() =>
      checkout.files.select(wildcardMatcher(context, cleanPath(path))).some((file) => !PLACEHOLDER.test(file)),
    );
  const ownSources = needs?.sources.filter((source) => !source.context) ?? [];
  const lines = Map.groupBy(ownSources, ({ line }) => line);
  const findsNothing = [...lines.values()].some((sources) =>
    sources.every(({ path }) => isInGit(path) === false && !path.startsWith(".git")),
  );
  const commands = needs?.steps.flatMap((step) => callsIn(step, "/")).map(({ words }) => words.join(" ")) ?? [];
  const hasUnreadSources =
    !isKo &&
    !ownSources.length &&
    needs?.steps.some(
      ({ instruction }) =>
        /^(COPY|ADD)$/.test(instruction.keyword) &&
        /^[^:]*\$/.test(instruction.rest) &&
        !flagValues(instruction, "from").length,
    );
  const isIgnored = unlessUnresolved(() => ignoreRules(ignoreFileOf(checkout, asked)));
  const isCopied = (path: string) =>
    ownSources.some((source) => {
      const copied = inside(context, cleanPath(source.path));
      return (
        !path ||
        `${copied}/`.startsWith(`${path}/`) ||
        unlessUnresolved(() => wildcardMatcher(context, cleanPath(source.path)).test(path))
      );
    });
  return {
    context,
    reads: (path) =>
      isKo || path === asked.dockerfile || (isCopied(path) && !isIgnored?.(posix.relative(context, path))),
    leavesTo: (script) =>
      !commands.some((command) => MAY_COMPILE.test(command)) &&
      COMPILERS.some((compiler) => compiler.test(script) && !commands.some((command) => compiler.test(command))),
    lacksFiles: findsNothing || Boolean(hasUnreadSources) || faults.some(({ missing }) => missing !== undefined),
    shipsAsItIs: ownSources.length > 0 && !commands.some((command) => BUILDS_OR_INSTALLS.test(command)),
  };
}
