import { expand } from "./expansion.ts";
import { Unresolved } from "./unresolved.ts";

interface Heredoc {
  /** The line that ends it. */
  name: string;
  /** That line may be indented by tabs. */
  isIndented: boolean;
}

/** White space after `<<` stays in its word. The escape here is a backslash, whatever the Dockerfile's own is. */
const WORD = /(?:<<[ \t]*|'[^']*'|"(?:\\.|[^"\\])*"|\\.?|[^\s'"\\])+/g;
const PLAIN_VARIABLE = /\$\{[A-Za-z_]\w*(?:(?::?[-+?]|[#%])[^\s{}'"\\<$]*)?\}/g;

/** The here-documents that an instruction's line opens, in order. */
export function heredocsOf(line: string): Heredoc[] {
  // A quote that is never closed leaves BuildKit with no words at all.
  if (/\S/.test(line.replace(WORD, ""))) return [];
  return (line.match(WORD) ?? []).flatMap((word) => {
    const [, dash, delimiter] = /^\d*<<(-?)\s*([^<]*)$/.exec(word) ?? [];
    if (delimiter === undefined) return [];
    if (!delimiter || delimiter.includes("$") || line.replace(PLAIN_VARIABLE, "").includes("${"))
      throw new Unresolved(`whether ${word} opens a here-document is not clear`);
    const name = expand(delimiter, () => undefined);
    return name ? { name, isIndented: dash === "-" } : [];
  });
}
