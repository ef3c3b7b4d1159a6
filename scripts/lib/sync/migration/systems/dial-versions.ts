// What AI DIAL's workflows did at the version that a caller pins.
import { type Adaptation, type Caller, type Companion, expression, pinsBefore, type Values } from "../mapping.ts";

export type Kind = "test" | "pr" | "release";

const FIRST_WITH_GRAPH = "1.10.0";
const FIRST_WITH_NEW_TOOLS = "1.13.0";
const FIRST_WITH_CANDIDATES = "4.0.0";

function toolDefaults(language: string, caller: Caller): Values {
  const isOld = pinsBefore(caller, FIRST_WITH_NEW_TOOLS);
  if (language === "node" && isOld) return { "node-version": "20" };
  return language === "python" && !isOld ? { "poetry-version": "1.8.5" } : {};
}

function gradleGraph(caller: Caller): Companion[] {
  if (pinsBefore(caller, FIRST_WITH_GRAPH)) return [];
  const inputs = {
    "gradle-java-version": `${caller.given["java-version"] ?? 17}`,
    "codeql-languages": "[]",
    trivy: false,
    "dependency-review": false,
    lfs: true,
  };
  return [{ suffix: "graph", to: "security.yaml", condition: "!github.event.repository.private", inputs }];
}

/** Before candidates came, each push to a release branch was a stable release. */
function withoutCandidates(caller: Caller): Adaptation {
  // Where a bare commit is pinned: a caller of a later version could release nothing without promote.
  const isBareCommit = !caller.version && /^[\da-f]{7,40}$/.test(caller.call.ref);
  if (!pinsBefore(caller, FIRST_WITH_CANDIDATES) && !(isBareCommit && !("promote" in caller.given))) return {};
  return {
    set: { promote: expression("startsWith(github.ref_name, 'release-')") },
    notes: [
      "Each push to a release branch is a stable release, as before 4.0. For candidates, promote only in a manual run.",
      "A development build is X.Y.0-dev.N, and no longer X.Y.0-rc.",
    ],
  };
}

export const adaptToPin =
  (language: string, kind: Kind) =>
  (caller: Caller): Adaptation => ({
    defaults: toolDefaults(language, caller),
    companions: language === "java" && kind !== "test" ? gradleGraph(caller) : [],
    ...(kind === "release" && withoutCandidates(caller)),
  });

/** The same in words, for the manual. */
export function adaptations(language: string, kind: Kind): string {
  const sentences = [
    language === "node" && "Before 1.13, Node is 20.",
    language === "python" && "From 1.13, Poetry is pinned.",
    language === "java" && kind !== "test" && "From 1.10, a second job has Gradle's dependency graph.",
    kind === "release" && "Before 4.0, each push to a release branch is promoted.",
  ];
  return sentences.filter(Boolean).join(" ");
}
