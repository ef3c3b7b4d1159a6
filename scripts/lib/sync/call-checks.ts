import { type DataPath, recordAt } from "../core/files/data.ts";
import type { Location } from "../core/messages/errors.ts";
import { didYouMean } from "../core/messages/words.ts";
import { type Callee, type Declared, lackingPermissions, readCallee } from "./callees.ts";
import type { Call } from "./callers.ts";
import { PLACEHOLDER } from "./templates.ts";

export interface Finding {
  message: string;
  location?: Location;
  /** It may be fine after all, and so fails nothing. */
  isWarning?: boolean;
}

type Problem = [at: DataPath, message: string];

function permissionProblems(call: Call, callee: Callee): Problem[] {
  const listed = lackingPermissions(call, callee).map(([scope, access]) => `${scope}: ${access}`);
  return listed.length
    ? [
        [
          ["permissions"],
          `The called workflow needs permissions that this job does not grant. Add ${listed.join(", ")}.`,
        ],
      ]
    : [];
}

/** A secret is inherited by its name, and no repository can have one with a hyphen. */
function inheritanceProblems(declared: Declared): Problem[] {
  const unreachable = Object.keys(declared).filter((name) => name.includes("-") && name !== "gh-workflows-token");
  const message = `secrets: inherit cannot pass ${unreachable.join(", ")}. Name the secrets that you need, or remove it.`;
  return unreachable.length ? [[["secrets"], message]] : [];
}

function nameProblems({ holder }: Call, key: "with" | "secrets", declared: Declared = {}): Problem[] {
  if (holder[key] === "inherit") return inheritanceProblems(declared);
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
  const called = readCallee(path);
  if (!called) return [[["uses"], `Slipway has no ${path}.`]];
  const { inputs, secrets, jobs } = called;
  if (!jobs) return nameProblems(call, "with", inputs);

  const twins = Object.entries({ "gh-workflows-ref": ref, "gh-workflows-repository": source }).flatMap(
    ([name, used]): Problem[] => {
      const value = recordAt(holder, "with")[name];
      return value === undefined || `${value}`.includes("${{") || `${value}` === used
        ? []
        : [[["with", name], `${name} is ${value}, but uses: has ${used}.`]];
    },
  );
  return [
    ...permissionProblems(call, called),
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
