// `{{name}}` and `{{date 'YYYYMMDD' tz='Asia/Tokyo'}}`, as docker/metadata-action has them. Each library loads when a value needs it.
import type { AST } from "@handlebars/parser";
import { messageOf, UsageError } from "../../core/messages/errors.ts";
import { didYouMean } from "../../core/messages/words.ts";

export type Variables = Record<string, string | Date>;

export interface Placeholder {
  name: string;
  /** For a date: in Moment's tokens. */
  format?: string;
  zone?: string;
}

const textOf = (node: AST.Node | undefined) =>
  node?.type === "StringLiteral" ? (node as AST.StringLiteral).value : undefined;

function placeholderOf(statement: AST.Statement, template: string): Placeholder {
  const { path, params, hash } = statement as AST.MustacheStatement;
  if (statement.type !== "MustacheStatement" || path.type !== "PathExpression")
    throw new UsageError(`${JSON.stringify(template)} may hold plain placeholders only, such as {{branch}}.`);
  const unknown = hash?.pairs.find(({ key }) => key !== "tz");
  if (unknown)
    throw new UsageError(`${JSON.stringify(template)} has the setting ${unknown.key}, and only tz is known.`);
  return {
    name: (path as AST.PathExpression).original,
    format: textOf(params[0]),
    zone: textOf(hash?.pairs[0]?.value),
  };
}

function piecesOf(template: string): (string | Placeholder)[] {
  if (!template.includes("{{")) return [template];
  const { parseWithoutProcessing }: typeof import("@handlebars/parser") = require("@handlebars/parser");
  let program: AST.Program;
  try {
    program = parseWithoutProcessing(template);
  } catch {
    const advice = "Write \\{{ for the braces themselves.";
    throw new UsageError(`${JSON.stringify(template)} has a placeholder that cannot be read. ${advice}`);
  }
  return program.body.map((statement) =>
    statement.type === "ContentStatement"
      ? (statement as AST.ContentStatement).value
      : placeholderOf(statement, template),
  );
}

function offsetIn(zone: string, date: Date): string {
  try {
    const parts = new Intl.DateTimeFormat("en", { timeZone: zone, timeZoneName: "longOffset" }).formatToParts(date);
    return parts.find(({ type }) => type === "timeZoneName")?.value.replace("GMT", "") || "+00:00";
  } catch (error) {
    throw new UsageError(`${zone} is no time zone: ${messageOf(error)}. Write one such as Europe/Paris.`);
  }
}

function formatDate(date: Date, { format, zone }: Placeholder): string {
  const moment: typeof import("moment") = require("moment");
  const local = zone && zone !== "UTC" ? moment(date).utcOffset(offsetIn(zone, date)) : moment.utc(date);
  return local.format(format);
}

export function placeholdersIn(template: string): string[] {
  return piecesOf(template).flatMap((piece) => (typeof piece === "string" ? [] : piece.name));
}

/** The placeholders named in `kept` stay placeholders. */
export function fill(template: string, variables: Variables, kept: readonly string[] = []): string {
  function textFor(placeholder: Placeholder): string {
    const { name, format, zone } = placeholder;
    const value = Object.hasOwn(variables, name) ? variables[name] : undefined;
    if (value === undefined) {
      const known = Object.keys(variables);
      const advice = didYouMean(name, known) || ` Those known here are ${known.join(", ")}.`;
      throw new UsageError(`{{${name}}} in ${JSON.stringify(template)} is no placeholder.${advice}`);
    }
    if (kept.includes(name)) return `{{${[name, format, zone].filter(Boolean).join(" ")}}}`;
    return typeof value === "string" ? value : formatDate(value, placeholder);
  }
  return piecesOf(template)
    .map((piece) => (typeof piece === "string" ? piece : textFor(piece)))
    .join("");
}
