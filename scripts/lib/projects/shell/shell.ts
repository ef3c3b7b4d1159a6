// Follows a bash script without running anything: what it would print, set, write and call.
import type * as Bash from "unbash";
import { parse } from "unbash";
import { calculate } from "./arithmetic.ts";
import { BUILTINS, declare, runFilter } from "./builtins.ts";
import { testExpression } from "./conditions.ts";
import { Expander } from "./expansion.ts";
import { followLauncher } from "./launchers.ts";
import { answered, type Outcome, printed, type Status, TooLong } from "./outcome.ts";
import { globMatcher } from "./patterns.ts";
import { asQuestions, Jump, type Machine, State } from "./state.ts";
import { firstUnknown, unknown } from "./unknown.ts";
import { Variables } from "./variables.ts";

type Node = Bash.PipelineNode | Bash.AndOr | Bash.CompoundList;

const DECLARATION = /^(export|local|declare|readonly|typeset)$/;
const OPPOSITE: Record<Status, Status> = {
  passed: "failed",
  failed: "passed",
  presumed: "unknown",
  unknown: "unknown",
};
const MOST_ROUNDS = 300;

function parsed(text: string): Bash.ParsedScript {
  try {
    return parse(text.replaceAll("\r\n", "\n"));
  } catch (error) {
    throw error instanceof RangeError ? new TooLong("it nests too deep to follow") : error;
  }
}

export class Shell extends State {
  private readonly expander = new Expander(this);
  private functions = new Map<string, Bash.Function>();
  private output = "";
  /** The text that the present commands were parsed from, for messages. */
  private source = "";

  /** Throws TooLong. */
  static follow(script: string, machine: Machine, start: Start): Outcome {
    const shell = new Shell(machine, start.folder, new Variables([...start.env, ["PWD", start.folder]]));
    shell.variables.positional = start.positional ?? ["bash"];
    shell.doubt = start.doubt;
    shell.input = start.input ?? "";
    return shell.untilExit(() => shell.include(script));
  }

  /** In this shell, as `source` and `eval` do. */
  include(script: string): Status {
    const outer = this.source;
    this.source = script;
    try {
      return this.sequence(parsed(script).commands);
    } finally {
      this.source = outer;
    }
  }

  outputOf(script: Bash.ParsedScript): string {
    // The parser reads a nested script once for each level.
    this.budget.spend((script.end - script.pos) / 4);
    // As in $(<file).
    const only = script.commands[0]?.command;
    const file = only?.type === "Command" && !only.name && only.redirects[0];
    if (file && file.type === "Redirect" && file.target) return this.contentOf(this.expander.text(file.target));
    return this.inSubshell((shell) => shell.sequence(script.commands), this.input, asQuestions(this.machine)).output;
  }

  private contentOf(file: string): string {
    return this.machine.disk.read(this.resolve(file)) ?? unknown(`the file ${file}`);
  }

  private untilExit(work: () => Status): Outcome {
    try {
      return { status: work(), output: this.output };
    } catch (error) {
      if (!(error instanceof Jump)) throw error;
      return { status: error.hasFailed ? "failed" : "passed", output: this.output, hasAborted: error.hasFailed };
    }
  }

  private inSubshell(work: (shell: Shell) => Status, input = this.input, machine = this.machine): Outcome {
    const shell = new Shell(machine, this.folder, this.variables.copy());
    Object.assign(shell, { doubt: this.doubt, functions: new Map(this.functions), source: this.source, input });
    return shell.untilExit(() => work(shell));
  }

  private emit({ status, output }: Outcome): Status {
    this.output = this.budget.bounded(this.output + this.doubted(output));
    return status;
  }

  private sequence(statements: readonly Bash.Statement[]): Status {
    let status: Status = "passed";
    for (const { command } of statements) status = this.execute(command);
    return status;
  }

  private inDoubt(condition: { pos: number; end: number }, work: () => void): Status {
    const outer = this.doubt;
    this.doubt ??= unknown(`whether ${this.source.slice(condition.pos, condition.end)}`);
    try {
      work();
    } finally {
      this.doubt = outer;
    }
    return "unknown";
  }

  private execute(node: Node): Status {
    return this.budget.nested(() => {
      switch (node.type) {
        case "Command":
          return this.redirected(node.redirects, () => this.command(node));
        case "Redirected":
          return this.redirected(node.redirects, () => this.execute(node.command));
        case "CompoundList":
          return this.sequence(node.commands);
        case "BraceGroup":
          return this.execute(node.body);
        case "Subshell":
          return this.emit(this.inSubshell((shell) => shell.execute(node.body)));
        case "Pipeline":
          return this.pipeline(node);
        case "AndOr":
          return this.andOr(node);
        case "If":
          return this.choose([node, ...node.elif], node.else);
        case "Case":
          return this.match(node);
        case "For":
          return this.forEach(node);
        case "While":
          return this.repeat(node);
        case "Function":
          this.functions.set(node.name.value, node);
          return "passed";
        case "TestCommand":
          return answered(testExpression(node.expression, this.expander, this)).status;
        case "ArithmeticCommand": {
          const number = calculate(node.expression, this.variables);
          return answered(Number.isNaN(number) ? undefined : number !== 0).status;
        }
        default:
          return this.inDoubt(node, () => this.execute(node.body));
      }
    });
  }

  private pipeline({ commands, prefixes }: Bash.Pipeline): Status {
    const [first] = commands;
    let status: Status;
    if (first && commands.length === 1) status = this.execute(first);
    else {
      let outcome = printed(this.input);
      for (const command of commands) outcome = this.inSubshell((shell) => shell.execute(command), outcome.output);
      status = this.emit(outcome);
    }
    return prefixes.some(({ type }) => type === "Negation") ? OPPOSITE[status] : status;
  }

  private andOr({ commands, operators }: Bash.AndOr): Status {
    let status: Status = "passed";
    for (const [at, command] of commands.entries()) {
      const goesOn = operators[at - 1] === "||" ? status === "failed" : status !== "failed";
      if (status === "unknown") this.inDoubt(commands[at - 1] ?? command, () => this.execute(command));
      else if (goesOn) status = this.execute(command);
    }
    return status;
  }

  private choose([branch, ...others]: (Bash.If | Bash.Elif)[], otherwise?: Bash.CompoundList): Status {
    if (!branch) return otherwise ? this.execute(otherwise) : "passed";
    const status = this.execute(branch.clause);
    if (status === "passed") return this.execute(branch.then);
    if (status === "failed") return this.choose(others, otherwise);
    return this.inDoubt(branch.clause, () => {
      this.execute(branch.then);
      this.choose(others, otherwise);
    });
  }

  private match({ word, items }: Bash.Case): Status {
    const text = this.expander.text(word);
    if (firstUnknown(text)) return this.inDoubt(word, () => items.map(({ body }) => this.execute(body)));
    const fits = (pattern: Bash.Word) => globMatcher(this.expander.pattern(pattern)).test(text);
    const chosen = items.find(({ pattern }) => pattern.some(fits));
    return chosen ? this.execute(chosen.body) : "passed";
  }

  /** Tells whether the loop goes on. */
  private round(body: Bash.CompoundList): boolean {
    try {
      this.execute(body);
      return true;
    } catch (error) {
      if (error instanceof Jump && /break|continue/.test(error.kind)) return error.kind === "continue";
      throw error;
    }
  }

  private forEach({ name, wordlist, body }: Bash.For): Status {
    for (const item of wordlist?.flatMap((word) => this.expander.fields(word)) ?? this.variables.positional.slice(1)) {
      this.variables.set(name.value, [item]);
      if (!this.round(body)) break;
    }
    return "passed";
  }

  /** A loop that waits for a program is taken to end at once. */
  private repeat({ kind, clause, body }: Bash.While): Status {
    for (let rounds = 0; rounds < MOST_ROUNDS; rounds++) {
      const status = this.execute(clause);
      if (status === "presumed") break;
      if (status === "unknown") return this.inDoubt(clause, () => this.round(body));
      if ((status === "passed") !== (kind === "while") || !this.round(body)) break;
    }
    return "passed";
  }

  private inputOf(redirect: Bash.Redirection): string | undefined {
    if (redirect.type === "HereDoc") {
      const { parts, text } = redirect.body;
      const body = parts ? this.expander.joined(parts) : text;
      return redirect.operator === "<<-" ? body.replace(/^\t+/gm, "") : body;
    }
    if (!redirect.target || !/^(<|<<<)$/.test(redirect.operator)) return undefined;
    const [first] = redirect.target.parts ?? [];
    if (first?.type === "ProcessSubstitution" && first.script) return this.outputOf(first.script);
    const target = this.expander.text(redirect.target);
    return redirect.operator === "<" ? this.contentOf(target) : `${target}\n`;
  }

  private redirected(redirects: readonly Bash.Redirection[], work: () => Status): Status {
    const input = redirects.map((redirect) => this.inputOf(redirect)).findLast((text) => text !== undefined);
    const sink = redirects.findLast(takesOutput);
    const outer = { input: this.input, output: this.output };
    if (input !== undefined) this.input = input;
    if (sink) this.output = "";
    try {
      return work();
    } finally {
      if (input !== undefined) this.input = outer.input;
      if (sink?.target) {
        const text = this.doubt ? this.output.replaceAll(this.doubt, "") : this.output;
        this.output = outer.output;
        if (sink.operator !== ">&") this.write(this.expander.text(sink.target), text, sink.operator.endsWith(">>"));
      }
    }
  }

  private assignment({ name, value, append, index }: Bash.Assignment): void {
    const earlier = this.variables.list(name) ?? [];
    if (value.type === "ArrayValue") {
      const items = value.elements.flatMap((word) => this.expander.fields(word));
      this.budget.spend(earlier.length / 10);
      this.assign(name, append ? [...earlier, ...items] : items);
    } else if (index) this.assign(name, [unknown(`${name}[${index.text}]`)]);
    else this.assign(name, [this.budget.bounded((append ? (earlier[0] ?? "") : "") + this.expander.text(value))]);
  }

  private declaration(keyword: string, args: Bash.Command["args"]): Status {
    for (const argument of args) {
      if (argument.type === "Assignment") this.assignment(argument);
      const words = argument.type === "Assignment" ? [argument.name] : this.expander.fields(argument);
      const names = words.filter((word) => !word.startsWith("-")).map((word) => declare(word, this));
      if (keyword === "export") for (const name of names) this.variables.export(name);
    }
    return "passed";
  }

  private command({ name, prefix, args }: Bash.Command): Status {
    if (name && DECLARATION.test(name.value)) return this.declaration(name.value, args);
    const typed = [name ?? [], args].flat().filter((word) => word.type === "Word");
    const words = typed.flatMap((word) => this.expander.fields(word));
    const assignments = prefix.filter((each) => each.type === "Assignment");
    const earlier = assignments.map((each) => [each.name, this.variables.list(each.name)] as const);
    for (const each of assignments) this.assignment(each);
    if (!words.length) return "passed";
    const ownEnv = new Map(earlier.map(([each]) => [each, this.variables.get(each) ?? ""]));
    try {
      return this.emit(this.call(words, ownEnv));
    } finally {
      for (const [each, items] of earlier) {
        if (items) this.variables.set(each, items);
        else this.variables.unset(each);
      }
    }
  }

  private callFunction({ body }: Bash.Function, words: string[]): Outcome {
    const outer = this.variables.positional;
    this.variables.positional = [outer[0] ?? "", ...words];
    try {
      return { status: this.execute(body), output: "" };
    } catch (error) {
      if (error instanceof Jump && error.kind === "return") return answered(!error.hasFailed);
      throw error;
    } finally {
      this.variables.positional = outer;
    }
  }

  call(words: string[], ownEnv: ReadonlyMap<string, string>): Outcome {
    const [name = "", ...rest] = words;
    const own = this.functions.get(name);
    if (own) return this.callFunction(own, rest);
    const builtin = Object.hasOwn(BUILTINS, name) ? BUILTINS[name] : undefined;
    if (builtin) return builtin(rest, this);
    const { input, folder, doubt } = this;
    const call = { words, input, folder, doubt, ownEnv, env: new Map([...this.variables.env(), ...ownEnv]) };
    const start = (script: string, positional: string[]) => Shell.follow(script, this.machine, { ...call, positional });
    return this.budget.nested(
      () => runFilter(words, this) ?? followLauncher(call, this, start) ?? this.machine.run(call),
    );
  }
}

export interface Start {
  /** Absolute. */
  folder: string;
  env: Iterable<readonly [string, string]>;
  /** `$0`, `$1` and so on. */
  positional?: string[];
  input?: string;
  doubt?: string;
}

function takesOutput(redirect: Bash.Redirection): redirect is Bash.Redirect {
  const { descriptor } = redirect;
  const isStandardOutput = !descriptor || (descriptor.type === "FileDescriptor" && descriptor.value === 1);
  return redirect.type === "Redirect" && redirect.operator.includes(">") && isStandardOutput;
}
