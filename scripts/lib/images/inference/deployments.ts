// One stage may `pnpm deploy` several packages, of which each image takes its own.
import { posix } from "node:path";
import { argumentsOf } from "../../projects/shell/arguments.ts";
import { isKnown } from "../../projects/shell/unknown.ts";
import { callsIn } from "../dockerfile/calls.ts";
import { type Needs, pathsOf } from "../dockerfile/needs.ts";
import { unlessUnresolved } from "../dockerfile/unresolved.ts";

interface Deployment {
  /** The package, as the command names it. */
  selector: string;
  /** Whether the image may get some of its folder. */
  isTaken: boolean;
}

export function deploymentsOf({ steps, flows, finalStage }: Needs): Deployment[] {
  const calls = steps
    .filter(({ instruction }) => /\bdeploy\b/.test(instruction.rest + instruction.body))
    .flatMap((step) => callsIn(step, "/").map(({ words }) => ({ words, step })));
  const taken = flows.flatMap(({ step }) =>
    step
      ? pathsOf(step.instruction)
          .slice(0, -1)
          .map((path) => unlessUnresolved(() => step.expand(path)) ?? "/")
      : [],
  );
  const commands = steps
    .map(({ instruction }) => (instruction.keyword === "RUN" ? instruction.rest + instruction.body : ""))
    .join("\n");
  return calls.flatMap(({ words, step }) => {
    const { positional, values } = argumentsOf(words, (flag) => /^(--filter|-F)$/.test(flag));
    const [tool, verb, folder = ""] = positional;
    const [selector] = values("--filter", "-F");
    if (tool !== "pnpm" || verb !== "deploy" || !selector || !isKnown(selector + folder)) return [];
    const stage = step.stage.from.line;
    const isInherited = stage === finalStage || flows.some(({ from, step: by }) => from === stage && !by);
    const overlaps = (path: string) => {
      const [one, other] = [posix.join("/", path.replace(/[^/]*[*?].*/, ""), "/"), posix.join("/", folder, "/")];
      return folder.startsWith("/")
        ? one.startsWith(other) || other.startsWith(one)
        : one.includes(other) || !/\/.+\/.+\//.test(one);
    };
    const isUsedAgain = commands.split(new RegExp(`(?<![\\w/-])${RegExp.escape(folder)}(?![\\w-])`)).length > 2;
    return { selector, isTaken: isInherited || isUsedAgain || taken.some(overlaps) };
  });
}

/** Gives a filter that takes out of a script the commands which only build or deploy another image's package. */
export function withoutOtherDeployments(needs: Needs): (script: string) => string {
  const deployments = deploymentsOf(needs);
  const isOwn = (selector: string) => deployments.some((each) => each.selector === selector && each.isTaken);
  const others = deployments.filter(({ selector }) => !isOwn(selector)).map(({ selector }) => RegExp.escape(selector));
  if (!others.length || !deployments.some(({ isTaken }) => isTaken)) return (script) => script;
  const selectsOther = new RegExp(`(--filter|-F)[= ]["']?(${others.join("|")})(\\.{3})?["']?(?=\\s|$)`, "g");
  return (script) =>
    script.replace(/\bpnpm\b[^&;|\n]*/g, (command) =>
      /\bdeploy\b/.test(command) && command.search(selectsOther) >= 0 ? "pnpm" : command.replace(selectsOther, ""),
    );
}
