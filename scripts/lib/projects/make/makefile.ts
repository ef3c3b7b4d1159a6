// Reads a Makefile into its variables and rules.
import { escaped, indexOutside, type Outside, Scope, splitAtCommas } from "./expansion.ts";
import { wordsOf } from "./functions.ts";

export interface Rule {
  targets: string[];
  /** Of a static pattern rule. */
  pattern?: string;
  prerequisites: string[];
  recipe: string[];
}

/** One `if…endif`. */
interface Conditional {
  isActive: boolean;
  isDecided: boolean;
}

const MODIFIERS = /^(?:(?:export|override|private)\s+)*/;

export class Makefile {
  readonly scope: Scope;
  readonly rules: Rule[] = [];
  /** Assignments that hold for one target and what it needs. */
  readonly targetAssignments: { targets: string[]; line: string }[] = [];
  readonly exported = new Set<string>();
  exportsAll = false;
  private readonly files: string[] = [];

  constructor(
    private readonly outside: Omit<Outside, "read">,
    private readonly contentOf: (file: string) => string | undefined,
  ) {
    this.scope = new Scope({ ...outside, read: (text) => this.read(text) });
  }

  include(file: string): void {
    this.files.push(file);
    this.scope.own.set("MAKEFILE_LIST", { text: this.files.join(" "), origin: "default" });
    this.outside.budget.nested(() => this.read(this.contentOf(file) ?? ""));
  }

  /** Tells whether the line is an assignment. */
  assign(line: string, scope: Scope): boolean {
    const [modifiers = ""] = MODIFIERS.exec(line) ?? [];
    const equals = indexOutside(line, "=");
    const left = line.slice(modifiers.length, equals);
    const [operator = ""] = /:{1,3}$|[?+!]$/.exec(left) ?? [];
    const typed = left.slice(0, left.length - operator.length);
    if (equals < 0 || indexOutside(typed, ":") >= 0) return false;
    const name = scope.expand(typed).trim();
    const value = line.slice(equals + 1).trimStart();
    const earlier = scope.variable(name);
    if (modifiers.includes("export")) this.exported.add(name);
    if (earlier?.origin === "command line" && !modifiers.includes("override")) return true;
    if (operator === "?" && earlier) return true;
    let text = value;
    if (operator.startsWith(":")) text = escaped(scope.expand(value));
    if (operator === "!") text = escaped(scope.expand(`$(shell ${value})`));
    if (operator === "+" && earlier?.text) text = `${earlier.text} ${value}`;
    scope.own.set(name, { text: this.outside.budget.bounded(text), origin: "file" });
    return true;
  }

  /** An unknown value equals no other, which is how most Makefiles reach their usual branch. */
  private holds(condition: string): boolean {
    const [, keyword = "", operands = ""] = /^(\w+)\s*(.*)$/s.exec(condition) ?? [];
    if (keyword.endsWith("def"))
      return Boolean(this.scope.variable(this.scope.expand(operands).trim())?.text) === (keyword === "ifdef");
    const typed = operands.startsWith("(")
      ? splitAtCommas(operands.slice(1, -1), 2)
      : (operands.match(/"[^"]*"|'[^']*'/g) ?? []).map((each) => each.slice(1, -1));
    const [left, right] = typed.map((each) => this.scope.expand(each).trim());
    return (left === right) === (keyword === "ifeq");
  }

  /** Tells whether the line is part of a conditional. */
  private branch(line: string, open: Conditional[]): boolean {
    const [matched, isElse, condition] = /^(else\b\s*)?(if(?:n?eq|n?def)\b.*)?$/s.exec(line) ?? [];
    if (line === "endif") open.pop();
    if (!matched) return line === "endif";
    const isDecided = isElse ? (open.pop()?.isDecided ?? true) : open.some(({ isActive }) => !isActive);
    const isActive = !isDecided && (!condition || this.holds(condition));
    open.push({ isActive, isDecided: isDecided || isActive });
    return true;
  }

  private readRule(line: string): Rule | undefined {
    const colon = indexOutside(line, ":");
    if (colon < 0) return void this.scope.expand(line);
    const targets = wordsOf(this.scope.expand(line.slice(0, colon)));
    const after = line.slice(colon + 1).replace(/^:/, "");
    const semicolon = indexOutside(after, ";");
    const rest = semicolon < 0 ? after : after.slice(0, semicolon);
    if (indexOutside(rest, "=") >= 0) return void this.targetAssignments.push({ targets, line: after.trim() });
    const [needed = "", pattern] = this.scope.expand(rest).split(":").reverse();
    const recipe = semicolon < 0 ? [] : [after.slice(semicolon + 1)];
    const rule = { targets, pattern: pattern?.trim(), prerequisites: wordsOf(needed.replace("|", " ")), recipe };
    this.exportsAll ||= targets.includes(".EXPORT_ALL_VARIABLES");
    this.rules.push(rule);
    return rule;
  }

  private readDirective(line: string): boolean {
    const [, keyword, operands = ""] = /^(export|unexport|[-s]?include)(?:\s+(.*))?$/s.exec(line) ?? [];
    const names = keyword ? wordsOf(this.scope.expand(operands)) : [];
    if (keyword === "export") for (const name of names) this.exported.add(name);
    if (keyword?.endsWith("include")) for (const file of names.flatMap(this.outside.glob)) this.include(file);
    this.exportsAll ||= line === "export";
    return keyword !== undefined;
  }

  private read(text: string): void {
    const lines = text
      .replaceAll("\r\n", "\n")
      .split(/(?<!\\)\n/)
      .values();
    const open: Conditional[] = [];
    let rule: Rule | undefined;
    for (const typed of lines) {
      this.outside.budget.spend(0.1 + typed.length / 256);
      const isActive = open.every((each) => each.isActive);
      if (rule && typed.startsWith("\t")) {
        if (isActive) rule.recipe.push(typed.slice(1));
        continue;
      }
      const line = typed
        .replace(/(?<![ \t])[ \t]*\\\n\s*/g, " ")
        .replace(/(?<!\\)#.*/s, "")
        .replaceAll("\\#", "#")
        .trim();
      if (!line || this.branch(line, open)) continue;
      const defined = /^(?:(?:export|override)\s+)*define\s+([^\s=:]+)/.exec(line)?.[1];
      const body = defined ? bodyOfDefine(lines) : "";
      if (!isActive) continue;
      if (defined) this.scope.own.set(defined, { text: body, origin: "file" });
      const isDone = defined !== undefined || this.assign(line, this.scope) || this.readDirective(line);
      rule = isDone ? undefined : this.readRule(line);
    }
  }
}

function bodyOfDefine(lines: Iterator<string>): string {
  const body: string[] = [];
  for (let line = lines.next(); !line.done && line.value.trim() !== "endef"; line = lines.next()) body.push(line.value);
  return body.join("\n");
}
