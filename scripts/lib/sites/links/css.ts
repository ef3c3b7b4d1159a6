export interface Reference {
  url: string;
  line: number;
  /** What it is, for a message. */
  kind: string;
  /** A browser tries these too, so one of them is enough. */
  alternatives?: string[];
}

const TEXT = String.raw`"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'`;
/** An address or the end of a rule, past comments and texts. */
const TOKEN = new RegExp(
  String.raw`\/\*[\s\S]*?\*\/|@namespace[^;]*|(@import\s*)(?:url\(\s*)?(${TEXT}|[^\s);]+)|\burl\(\s*(${TEXT}|(?:\\.|[^\s)])*)|${TEXT}|@font-face|\}|--[\w-]+\s*:(?:${TEXT}|\([^)]*\)|[^;}])*`,
  "gi",
);

/** `line` is where the text starts. An address in a custom property depends on where that is used, and is left out. */
export function readStyles(css: string, line = 1): Reference[] {
  const references: Reference[] = [];
  let [at, counted] = [line, 0];
  let formats: string[] | undefined;
  for (const { 0: token, 1: imports, 2: imported, 3: typed = imported, index } of /url\(|@import/i.test(css)
    ? css.matchAll(TOKEN)
    : []) {
    if (/^(@font-face|\})$/i.test(token)) formats = token === "}" ? undefined : [];
    const url = typed?.replace(/^["']|["']$/g, "").replace(/\\(.)/g, "$1");
    if (!url || url.startsWith("#")) continue;
    for (; counted < index; counted++) if (css[counted] === "\n") at++;
    formats?.push(url);
    references.push({
      url,
      line: at,
      kind: imports ? "stylesheet" : formats ? "font" : "background",
      alternatives: formats,
    });
  }
  return references;
}
