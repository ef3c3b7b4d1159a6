// A secret, a variable, an input or a date has no value here, but goes through a script as one plain word.

type Kind = "secrets" | "vars" | "inputs" | "date" | "commit_date";

const SYMBOL = /zq([\da-f]+)qz/gi;

/** Lower-case letters and digits only, which no script's cleaning of a tag changes. */
export const symbolFor = (kind: Kind, name: string): string => `zq${Buffer.from(`${kind}.${name}`).toString("hex")}qz`;

/** Whole, or cut by a script. */
export const hasSymbol = (text: string): boolean => /zq[\da-f]{2}|[\da-f]{2}qz/i.test(text);

/** Each symbol for which `replace` gives nothing stays. */
export function replaceSymbols(text: string, replace: (kind: string, name: string) => string | undefined): string {
  return text.replace(SYMBOL, (whole, hex) => {
    const [kind = "", name = ""] = Buffer.from(hex, "hex")
      .toString()
      .split(/\.(.*)/s);
    return replace(kind, name) ?? whole;
  });
}

export const datePlaceholder = (kind: string, format: string): string | undefined =>
  kind.endsWith("date") ? `{{${kind}${format && ` '${format}'`}}}` : undefined;

/** As a workflow would write it. */
export const withoutSymbols = (text: string): string =>
  replaceSymbols(text, (kind, name) => datePlaceholder(kind, name) ?? `\${{ ${kind}.${name} }}`);

/** Such a name may have any host. */
export const startsWithVariable = (name: string): boolean => withoutSymbols(name).startsWith("${{ vars.");
