import { existsSync, readFileSync } from "node:fs";
import { parse } from "yaml";
import { type DataPath, isRecord, recordAt } from "../core/files/data.ts";
import type { Location } from "../core/messages/errors.ts";
import { didYouMean } from "../core/messages/words.ts";
import type { Call } from "./callers.ts";
import { HOME, PLACEHOLDER } from "./templates.ts";

export interface Finding {
  message: string;
  location?: Location;
  /** It may be fine after all, and so fails nothing. */
  isWarning?: boolean;
}

type Declared = Record<string, { required?: boolean; type?: string } | null>;
type Problem = [at: DataPath, message: string];

const level = (access: unknown) => ["read", "write"].indexOf(`${access}`.replace(/-all$/, "")) + 1;

function permissionProblems({ holder, data }: Call, jobs: Record<string, unknown>): Problem[] {
  const granted = holder.permissions ?? (isRecord(data.value) ? data.value.permissions : undefined);
  const asked = Object.values(jobs).flatMap((job) => Object.entries(recordAt(job, "permissions")));
  // With none stated the repository's default decides, and only its restricted form can be counted on.
  const has = (scope: string) =>
    isRecord(granted) ? granted[scope] : (granted ?? (/^(contents|packages)$/.test(scope) && "read"));
  const lacking = new Map(
    asked.filter(([scope, access]) => level(has(scope)) < level(access)).sort((a, b) => level(a[1]) - level(b[1])),
  );
  const listed = [...lacking].sort().map(([scope, access]) => `${scope}: ${access}`);
  return listed.length
    ? [
        [
          ["permissions"],
          `The called workflow needs permissions that this job does not grant. Add ${listed.join(", ")}.`,
        ],
      ]
    : [];
}

function nameProblems({ holder }: Call, key: "with" | "secrets", declared: Declared = {}): Problem[] {
  if (holder[key] === "inherit") return [];
  const [what, given] = [key === "with" ? "input" : "secret", recordAt(holder, key)];
  const problems = Object.entries(given).flatMap(([name, value]): Problem[] => {
    const known = Object.keys(declared).find((each) => each.toLowerCase() === name.toLowerCase());
    if (!known) return [[[key, name], `There is no ${what} ${name}.${didYouMean(name, Object.keys(declared))}`]];
    const type = declared[known]?.type;
    const isWrong = (type === "boolean" || type === "number") && typeof value !== type && !`${value}`.includes("${{");
    return isWrong ? [[[key, name], `${name} must be a ${type}, got ${JSON.stringify(value)}.`]] : [];
  });
  const typed = Object.keys(given).map((name) => name.toLowerCase());
  const missing = Object.keys(declared).filter(
    (name) => declared[name]?.required && !typed.includes(name.toLowerCase()),
  );
  return [...problems, ...missing.map((name): Problem => [[key], `The ${what} ${name} is required.`])];
}

function problemsOf(call: Call): Problem[] {
  const { path, ref, source, holder } = call;
  if (source === PLACEHOLDER.source && ref === PLACEHOLDER.ref)
    return [[["uses"], "OWNER/slipway and REF are placeholders. Put Slipway's repository and a commit there."]];
  const file = `${HOME}/${path}${path.startsWith("actions/") ? "/action.yml" : ""}`;
  const called =
    /^(actions\/[\w-]+|\.github\/workflows\/[\w-]+\.yaml)$/.test(path) && existsSync(file)
      ? parse(readFileSync(file, "utf8"))
      : undefined;
  if (called?.runs) return nameProblems(call, "with", called.inputs);
  if (!called?.on?.workflow_call) return [[["uses"], `Slipway has no ${path}.`]];

  const { inputs, secrets } = called.on.workflow_call;
  const twins = Object.entries({ "gh-workflows-ref": ref, "gh-workflows-repository": source }).flatMap(
    ([name, used]): Problem[] => {
      const value = recordAt(holder, "with")[name];
      return value === undefined || `${value}`.includes("${{") || `${value}` === used
        ? []
        : [[["with", name], `${name} is ${value}, but uses: has ${used}.`]];
    },
  );
  return [
    ...permissionProblems(call, called.jobs),
    ...nameProblems(call, "with", inputs),
    ...nameProblems(call, "secrets", secrets),
    ...twins,
  ];
}

export function checkCalls(calls: Call[]): Finding[] {
  const [usual] = [...Map.groupBy(calls, ({ ref }) => ref)].sort((a, b) => b[1].length - a[1].length)[0] ?? [];
  return calls.flatMap((call) => {
    const mixed: Problem[] =
      call.ref === usual
        ? []
        : [[["uses"], `This uses ${call.ref}, and other calls ${usual}. Run \`slipway sync update\`.`]];
    return [...problemsOf(call), ...mixed].map(([at, message]) => ({
      message,
      location: call.data.locate([...call.at, ...at], "key"),
    }));
  });
}
