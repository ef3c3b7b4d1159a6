// As much of Go's templates as a goreleaser file uses: fields, a few functions, pipes and `if`.
import { firstUnknown, unknown } from "../../../projects/shell/unknown.ts";

type Field = (path: string) => unknown;

const FUNCTIONS: Record<string, (...values: unknown[]) => unknown> = {
  and: (...values) => values.every(Boolean),
  eq: (left, right) => left === right,
  ne: (left, right) => left !== right,
  not: (value) => !value,
  or: (...values) => values.find(Boolean) ?? "",
  replace: (text, from, to) => `${text}`.replaceAll(`${from}`, `${to}`),
  tolower: (text) => `${text}`.toLowerCase(),
  toupper: (text) => `${text}`.toUpperCase(),
  trimprefix: (text, prefix) => (`${text}`.startsWith(`${prefix}`) ? `${text}`.slice(`${prefix}`.length) : text),
};
const LONGEST = 2000;

/** Takes its tokens from the list, up to a closing bracket. */
function evaluate(tokens: string[], field: Field): unknown {
  let piped: unknown[] = [];
  let name: string | undefined;
  let values: unknown[] = [];
  const result = () => {
    const all = [...values, ...piped];
    if (!name) return all[0];
    if (name === "index") return field(`Env.${all[1]}`);
    if (name === "isEnvSet") return field(`Env.${all[0]}`) !== "";
    if (name === "envOrDefault") return field(`Env.${all[0]}`) || all[1];
    return (
      firstUnknown(...all.map(String)) ?? (Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name]?.(...all) : unknown(name))
    );
  };
  for (let token = tokens.shift(); token !== undefined && token !== ")"; token = tokens.shift()) {
    if (token === "|") {
      piped = [result()];
      name = undefined;
      values = [];
    } else if (token === "(") values.push(evaluate(tokens, field));
    else if (token.startsWith(".")) values.push(field(token.slice(1)));
    else if (/^["`]/.test(token)) values.push(token.slice(1, -1));
    else name ??= token;
  }
  return result();
}

export function fillTemplate(template: string, field: Field): string {
  if (template.length > LONGEST) return unknown("a long template");
  const workOut = (source: string) => evaluate(source.match(/"[^"]*"|`[^`]*`|[()|]|[^\s()|]+/g) ?? [], field);
  const open: { isActive: boolean; isDecided: boolean }[] = [];
  let text = "";
  for (const [at, piece] of template.split(/(?:\s*\{\{-|\{\{)\s*(.*?)\s*(?:-\}\}\s*|\}\})/s).entries()) {
    const [control, keyword, condition] = (at % 2 && /^(if|else|end)\b(?: if)?\s*(.*)/s.exec(piece)) || [];
    if (!control) {
      if (open.every(({ isActive }) => isActive)) text += at % 2 ? `${workOut(piece) ?? ""}` : piece;
      continue;
    }
    const isDecided = keyword !== "if" && (open.pop()?.isDecided ?? true);
    const answer = condition ? workOut(condition) : true;
    text += firstUnknown(`${answer}`) ?? "";
    if (keyword !== "end")
      open.push({ isActive: !isDecided && Boolean(answer), isDecided: isDecided || Boolean(answer) });
  }
  return text;
}
