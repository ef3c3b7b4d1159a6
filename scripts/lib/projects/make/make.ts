// Follows a call of make into its recipes, without running anything.
import { posix } from "node:path";
import { splitPair } from "../../core/messages/words.ts";
import { shortArgumentsOf } from "../shell/arguments.ts";
import { type Call, type Outcome, printed } from "../shell/outcome.ts";
import { Shell } from "../shell/shell.ts";
import { asQuestions, type Machine } from "../shell/state.ts";
import { escaped, type Scope } from "./expansion.ts";
import { stemOf } from "./functions.ts";
import { Makefile } from "./makefile.ts";

const USUAL_NAMES = ["GNUmakefile", "makefile", "Makefile"];

/** How make hands its command line's variables on to the makes that it starts. */
const INHERITED = "MAKEOVERRIDES";

class Make {
  private readonly made = new Set<string>();
  private output = "";

  constructor(
    private readonly makefile: Makefile,
    private readonly machine: Machine,
    private readonly call: Call,
  ) {}

  all(goals: string[]): Outcome {
    const { rules, scope } = this.makefile;
    const first = rules.flatMap(({ targets }) => targets).find((target) => !/^\.|%/.test(target));
    for (const goal of goals.length ? goals : [scope.valueOf(".DEFAULT_GOAL") || first || ""]) this.make(goal, scope);
    return printed(this.output);
  }

  /** The rules that speak of a target, each with what its `%` stands for. */
  private rulesFor(target: string) {
    const { rules } = this.makefile;
    this.machine.budget.spend(rules.length / 200);
    const named = rules
      .filter(({ targets }) => targets.includes(target))
      .map((rule) => ({ rule, stem: stemOf(rule.pattern ?? target, target) ?? "" }));
    if (named.some(({ rule }) => rule.recipe.length)) return named;
    const patterned = rules
      .filter(({ recipe }) => recipe.length)
      .flatMap((rule) => rule.targets.map((pattern) => ({ rule, stem: stemOf(pattern, target) ?? "" })))
      .filter(({ stem }) => stem !== "" && stem !== target)
      .sort((a, b) => a.stem.length - b.stem.length);
    return [...named, ...patterned.slice(0, 1)];
  }

  private make(target: string, outer: Scope): void {
    if (this.made.has(target)) return;
    this.made.add(target);
    const scope = outer.with([]);
    for (const { targets, line } of this.makefile.targetAssignments)
      if (targets.some((pattern) => stemOf(pattern, target) !== undefined)) this.makefile.assign(line, scope);

    const rules = this.rulesFor(target);
    const needed = rules.flatMap(({ rule, stem }) => rule.prerequisites.map((each) => each.replace("%", () => stem)));
    for (const each of needed) this.machine.budget.nested(() => this.make(each, scope));
    const { rule, stem = "" } = rules.findLast((each) => each.rule.recipe.length) ?? {};
    const automatic = {
      "@": target,
      "@D": posix.dirname(target),
      "@F": posix.basename(target),
      "*": stem,
      "<": needed[0] ?? "",
      "^": needed.join(" "),
    };
    if (rule) this.follow(rule.recipe, scope.with(Object.entries(automatic)));
  }

  private follow(recipe: string[], scope: Scope): void {
    const { makefile, call } = this;
    const lines = recipe
      .flatMap((line) => scope.expand(line).split(/(?<!\\)\n/))
      .map((line) => line.replace(/^[\s@+-]+/, "").replaceAll("\\\n\t", "\\\n"));
    const isExported = (name: string) =>
      makefile.exported.has(name) || call.env.has(name) || (makefile.exportsAll && /^\w+$/.test(name));
    const names = [...new Set([...makefile.scope.own.keys(), ...makefile.exported])].filter(isExported);
    const env = names.map((name) => [name, scope.valueOf(name)] as const);
    const isOneShell = makefile.rules.some(({ targets }) => targets.includes(".ONESHELL"));
    for (const script of isOneShell ? [lines.join("\n")] : lines)
      this.output += Shell.follow(script, this.machine, { folder: call.folder, env, doubt: call.doubt }).output;
  }
}

/** `undefined` where there is no Makefile to follow. Throws TooLong. */
export function followMake(call: Call, machine: Machine): Outcome | undefined {
  const { positional, values } = shortArgumentsOf(call.words.slice(1), "Cf");
  const folder = posix.resolve(call.folder, ...values("-C", "--directory"));
  const contentOf = (file: string) => machine.disk.read(posix.resolve(folder, file));
  const file = [...values("-f", "--file"), ...USUAL_NAMES].find((name) => contentOf(name) !== undefined);
  if (!file) return undefined;

  const overrides = [...(call.env.get(INHERITED)?.split("\n") ?? []), ...positional].filter((word) =>
    word.includes("="),
  );
  const given = overrides.map(splitPair).map(([name, value = ""]) => [name.replace(/:$/, "").trim(), value] as const);
  const env = new Map([...call.env, ...given, [INHERITED, overrides.join("\n")]]);
  const goals = positional.filter((word) => !word.includes("=") && !/^\d+$/.test(word));
  const makefile = new Makefile(
    {
      folder,
      budget: machine.budget,
      shell: (command) => Shell.follow(command, asQuestions(machine), { folder, env }).output,
      glob: (pattern) => {
        const isPlain = !/[*?[]/.test(pattern);
        if (isPlain) return machine.disk.has(posix.resolve(folder, pattern)) ? [pattern] : [];
        machine.budget.spend(20);
        return machine.disk.glob(folder, pattern);
      },
    },
    contentOf,
  );
  const { own } = makefile.scope;
  const defaults = { MAKE: "make", CURDIR: folder, MAKECMDGOALS: goals.join(" "), RM: "rm -f" };
  for (const [name, text] of Object.entries(defaults)) own.set(name, { text, origin: "default" });
  for (const [name, value] of env) own.set(name, { text: escaped(value), origin: "environment" });
  for (const [name, text] of given) own.set(name, { text, origin: "command line" });
  makefile.include(file);
  return new Make(makefile, machine, { ...call, folder, env }).all(goals);
}
