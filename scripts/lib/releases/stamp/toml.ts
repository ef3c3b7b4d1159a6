/** A key's text value, and where that stands without its quotes. */
interface TomlText {
  /** From the file's top, joined by dots. */
  key: string;
  /** Counts the headers above it, which tells the entries of an array of tables apart. */
  section: number;
  value: string;
  start: number;
  end: number;
}

const TOKEN = /"""[\s\S]*?"{3,5}|'''[\s\S]*?'{3,5}|"(?:\\.|[^"\\\r\n])*"|'[^'\r\n]*'|#.*|[\w-]+|\n|[[\]{}=,]/g;

const unquoted = (token: string) => token.replace(/^["']|["']$/g, "");

/** Every text of one line. An array's items have the array's key. */
export function textsIn(toml: string): TomlText[] {
  const texts: TomlText[] = [];
  /** The arrays and inline tables that are open. */
  const open: { mark: string; key: string[] }[] = [];
  let [table, key, section] = [[] as string[], [] as string[], 0];
  let expecting: "key" | "header" | "value" = "key";
  for (const { 0: token, index } of toml.matchAll(TOKEN)) {
    const inner = open.at(-1);
    if (token === "\n" || token === ",") {
      if (expecting === "header") [table, section] = [key, section + 1];
      if (inner?.mark === "[") [key, expecting] = [inner.key, "value"];
      else [key, expecting] = [inner?.key ?? table, "key"];
    } else if (token === "=") expecting = "value";
    else if (token === "[" && expecting !== "value") [key, expecting] = [[], "header"];
    else if (token === "[" || token === "{") {
      open.push({ mark: token, key });
      if (token === "{") expecting = "key";
    } else if (token === "]" || token === "}") open.pop();
    else if (token.startsWith("#")) continue;
    else if (expecting !== "value") key = [...key, unquoted(token)];
    else if (/^["']/.test(token) && !/^("""|''')/.test(token))
      texts.push({
        key: key.join("."),
        section,
        value: unquoted(token),
        start: index + 1,
        end: index + token.length - 1,
      });
  }
  return texts;
}

/** Each package of a lockfile in the form that Cargo and uv share, with its texts by their keys below `package`. */
export function lockedPackages(toml: string): Map<string, TomlText>[] {
  const own = textsIn(toml).filter(({ key }) => key.startsWith("package."));
  return [...Map.groupBy(own, ({ section }) => section).values()].map(
    (texts) => new Map(texts.map((text) => [text.key.slice("package.".length), text])),
  );
}
