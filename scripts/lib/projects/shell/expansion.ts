// From a word as it is typed to the texts that a program gets.
import type { ParameterExpansionPart, ParsedScript, Word, WordPart } from "unbash";
import { calculate } from "./arithmetic.ts";
import type { Budget } from "./outcome.ts";
import { operate } from "./parameters.ts";
import { escapeGlob } from "./patterns.ts";
import { firstUnknown, knownPartOf, unknown } from "./unknown.ts";
import type { Variables } from "./variables.ts";

export interface Surroundings {
  readonly variables: Variables;
  readonly budget: Budget;
  /** What a command substitution prints. */
  outputOf(script: ParsedScript): string;
  assign(name: string, items: string[]): void;
  glob(pattern: string): string[];
}

/** Only what an expansion gave outside quotes is split. A `gap` parts the items of a list. */
interface Piece {
  kind: "quoted" | "wildcard" | "expanded" | "gap";
  text: string;
}

const GAP: Piece = { kind: "gap", text: " " };

export class Expander {
  readonly budget: Budget;

  constructor(private readonly shell: Surroundings) {
    this.budget = shell.budget;
  }

  /** As one text, as in an assignment. */
  text(word: Word): string {
    return this.joined(this.partsOf(word));
  }

  joined(parts: readonly WordPart[]): string {
    return this.budget.bounded(
      this.piecesOf(parts)
        .map(({ text }) => text)
        .join(""),
    );
  }

  /** As a wildcard pattern, in which what was quoted stands for itself. */
  pattern(word: Word): string {
    const pieces = this.piecesOf(this.partsOf(word));
    return pieces.map(({ kind, text }) => (kind === "quoted" ? escapeGlob(text) : text)).join("");
  }

  /** As the right side of `=~`, in which only quotes and variables are the shell's. */
  regularExpression(word: Word): string {
    const sourceOf = (part: WordPart) => {
      if (/Quoted$/.test(part.type)) return RegExp.escape(this.joined([part]));
      return /^(Simple|Parameter|Command)Expansion$/.test(part.type) ? this.joined([part]) : part.text;
    };
    return word.parts?.map(sourceOf).join("") ?? word.text;
  }

  /** As a command's arguments. */
  fields(word: Word): string[] {
    return this.withBracesExpanded(this.partsOf(word)).flatMap((parts) => {
      const pieces = this.piecesOf(parts);
      const fields = this.split(pieces).map((field) => this.budget.bounded(field));
      this.budget.spend(fields.length / 10);
      if (!pieces.some(({ kind }) => kind === "wildcard")) return fields;
      return fields.flatMap((field) => {
        const files = this.shell.glob(field);
        return files.length ? files : field;
      });
    });
  }

  private partsOf(word: Word): readonly WordPart[] {
    const parts = word.parts ?? [literalOf(word)];
    const [first] = parts;
    if (first?.type !== "Literal" || !/^~(\/|$)/.test(word.text)) return parts;
    return parts.with(0, literalOf({ value: (this.shell.variables.get("HOME") ?? "/root") + first.value.slice(1) }));
  }

  private withBracesExpanded(parts: readonly WordPart[]): (readonly WordPart[])[] {
    const at = parts.findIndex((part) => part.type === "BraceExpansion");
    const typed = parts[at]?.text.slice(1, -1);
    if (typed === undefined) return [parts];
    const [, first, last] = /^(\d{1,3})\.\.(\d{1,3})$/.exec(typed) ?? [];
    const numbers = Array.from({ length: Number(last) - Number(first) + 1 }, (_, step) => `${Number(first) + step}`);
    const words = /[$"'{]/.test(typed) ? [unknown(`{${typed}}`)] : typed.split(",");
    return (first ? numbers : words).flatMap((value) =>
      this.budget.nested(() => this.withBracesExpanded(parts.with(at, literalOf({ value })))),
    );
  }

  private split(pieces: Piece[]): string[] {
    const separators = this.shell.variables.get("IFS") ?? " \t\n";
    const separator = new RegExp(`[${RegExp.escape(separators)}]`);
    const fields: (string | undefined)[] = [undefined];
    const extend = (text: string) => fields.push((fields.pop() ?? "") + text);
    for (const { kind, text } of pieces) {
      if (kind === "gap") fields.push(undefined);
      else if (kind !== "expanded") extend(text);
      else {
        const [first, ...rest] = text.split(separator);
        if (first) extend(first);
        for (const each of rest) fields.push(each || undefined);
      }
    }
    return fields.filter((field) => field !== undefined);
  }

  private piecesOf(parts: readonly WordPart[], isQuoted = false): Piece[] {
    const kind = isQuoted ? "quoted" : "expanded";
    const listed = (items: string[]): Piece[] =>
      items.flatMap((text, at): Piece[] => [...(at ? [GAP] : []), { kind, text: this.budget.bounded(text) }]);
    return parts.flatMap((part): Piece[] => {
      switch (part.type) {
        case "Literal":
        case "SingleQuoted":
        case "AnsiCQuoted":
          return [{ kind: "quoted", text: part.value }];
        case "Glob":
          return [
            {
              kind: "wildcard",
              text: part.parts && part.text.includes("$") ? `[${this.joined(part.parts)}]` : part.text,
            },
          ];
        case "DoubleQuoted":
        case "LocaleString":
          return part.parts.length ? this.piecesOf(part.parts, true) : [{ kind: "quoted", text: "" }];
        case "SimpleExpansion":
          return listed(this.itemsOf(part.text.slice(1)) ?? [""]);
        case "ParameterExpansion":
          return listed(this.budget.nested(() => this.parameter(part)));
        case "CommandExpansion":
          return listed([
            part.script ? this.shell.outputOf(part.script).replace(/(?<!\n)\n+$/, "") : unknown(part.text),
          ]);
        case "ArithmeticExpansion": {
          const number = calculate(part.expression, this.shell.variables);
          return listed([Number.isFinite(number) ? `${number}` : unknown(part.text)]);
        }
        case "BraceExpansion":
          return [{ kind: "quoted", text: part.text }];
        default:
          return listed([unknown(part.text)]);
      }
    });
  }

  /** `undefined` where it is not set. */
  private itemsOf(name: string, index?: string): string[] | undefined {
    const items = this.shell.variables.list(name);
    if (name === "@" || index === "@") return items ?? [];
    if (name === "*" || index === "*") return [(items ?? []).join(this.shell.variables.get("IFS")?.[0] ?? " ")];
    const item = index === undefined ? items?.[0] : this.itemAt(items ?? [], index);
    return item === undefined ? undefined : [item];
  }

  private itemAt(items: string[], index: string): string | undefined {
    const position = Number(this.shell.variables.get(index) ?? index);
    if (Number.isNaN(position)) return unknown(`[${index}]`);
    // A list that was read from an unknown text has any number of items.
    return items.at(position) ?? firstUnknown(...items);
  }

  private parameter(part: ParameterExpansionPart): string[] {
    const { prefix, operation } = part;
    const index = part.index && this.text(part.index);
    if (prefix === "!" && index) return (this.itemsOf(part.parameter, index) ?? []).map((_, at) => `${at}`);
    const name = prefix === "!" ? (this.shell.variables.get(part.parameter) ?? "") : part.parameter;
    const items = this.itemsOf(name, index);
    if (prefix === "#")
      return [firstUnknown(...(items ?? [])) ?? `${(index === "@" ? items : items?.[0])?.length ?? 0}`];
    if (!operation) return items ?? [""];
    if (operation.type !== "Default")
      return (items ?? [""]).map((item) => operate(item, operation, this) ?? unknown(part.text));

    const { operator, operand } = operation;
    const value = items?.join("");
    if (value && !knownPartOf(value)) return items ?? [];
    const isMissing = value === undefined || (operator.startsWith(":") && value === "");
    if (operator.endsWith("+")) return [isMissing ? "" : this.text(operand)];
    if (!isMissing) return items ?? [];
    if (operator.endsWith("?")) return [unknown(part.text)];
    const fallback = this.text(operand);
    if (operator.endsWith("=")) this.shell.assign(name, [fallback]);
    return [fallback];
  }
}

function literalOf({ value }: { value: string }): WordPart {
  return { type: "Literal", value, text: value, pos: 0, end: 0 };
}
