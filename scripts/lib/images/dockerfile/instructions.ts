// Not dockerfile-ast: it drops the spaces in `COPY ["a b", …]`, and for 200 files takes twice as long as a whole plan.
import { heredocsOf } from "./heredocs.ts";
import { Broken, Unresolved } from "./unresolved.ts";

export interface Instruction {
  /** In upper case. */
  keyword: string;
  /** The leading `--name=value` words, without their quotes. */
  flags: string[];
  rest: string;
  /** The text of its here-documents. */
  body: string;
  line: number;
}

export interface Dockerfile {
  instructions: Instruction[];
  escapeMark: string;
  /** The frontend's image, from `# syntax=`. */
  frontend?: string;
}

const KEYWORD =
  /^(ADD|ARG|CMD|COPY|ENTRYPOINT|ENV|EXPOSE|FROM|HEALTHCHECK|LABEL|MAINTAINER|ONBUILD|RUN|SHELL|STOPSIGNAL|USER|VOLUME|WORKDIR)$/;

/** For the instructions that can read something, where a flag that is newer than this reader might. */
const KNOWN_FLAGS: Record<string, RegExp> = {
  FROM: /^--platform=/,
  COPY: /^--(from|chown|chmod|link|parents|exclude)(=|$)/,
  ADD: /^--(chown|chmod|link|keep-git-dir|checksum|exclude|unpack)(=|$)/,
  RUN: /^--(mount|network|security|device)=/,
};

function syntaxFor(mark: string) {
  const escaped = RegExp.escape(mark);
  return {
    continuation: new RegExp(`(?<!${escaped})${escaped}[ \\t]*$`),
    word: new RegExp(`(?:${escaped}.?|'[^']*'?|"(?:${escaped}.|[^"])*"?|\\S)+`, "g"),
    flag: new RegExp(`^--(?:${escaped}.?|'(?:${escaped}.|[^'])*'?|"(?:${escaped}.|[^"])*"?|\\S)*`),
    quoting: new RegExp(`${escaped}(.?)|(['"])((?:${escaped}.|(?!\\2).)*)\\2?`, "g"),
    escapePair: new RegExp(`${escaped}(.?)`, "g"),
  };
}

type Syntax = ReturnType<typeof syntaxFor>;

const syntaxes = new Map<string, Syntax>();
const syntaxOf = (mark: string) => syntaxes.getOrInsertComputed(mark, syntaxFor);

/** The words of ARG and ENV: split at white space outside quotes, which they keep. */
export const wordsOf = (text: string, escapeMark: string): string[] => text.match(syntaxOf(escapeMark).word) ?? [];

/** The arguments where they are written as a JSON list. */
export function jsonList(rest: string): string[] | undefined {
  try {
    const list: unknown[] | undefined = rest.startsWith("[") ? JSON.parse(rest) : undefined;
    return list?.map(String);
  } catch {
    return undefined;
  }
}

/** What the directives at the top set. */
function readDirectives(lines: string[]): Omit<Dockerfile, "instructions"> {
  let escapeMark = "\\";
  let frontend: string | undefined;
  for (const line of lines[0]?.startsWith("#!") ? lines.slice(1) : lines) {
    const [, name = "", value = ""] = /^\s*#\s*(syntax|escape|check)\s*=\s*(\S.*?)\s*$/i.exec(line) ?? [];
    if (!name) break;
    if (/^syntax$/i.test(name) && !/(^|\/)docker\/dockerfile(-upstream)?([:@]|$)/.test(value))
      throw new Unresolved(`the Dockerfile sets ${name}=${value}`);
    if (/^syntax$/i.test(name)) frontend = value;
    if (/^escape$/i.test(name) && !lines[0]?.startsWith("#!")) escapeMark = value;
  }
  if (!/^[\\`]$/.test(escapeMark)) throw new Broken(`the Dockerfile sets escape=${escapeMark}`, 1);
  return { escapeMark, frontend };
}

function splitLine(text: string, { flag, quoting, escapePair }: Syntax) {
  const [, keyword = "", after = ""] = /^(\S*)\s*(.*)$/s.exec(text.trim()) ?? [];
  const flags: string[] = [];
  let rest = after;
  while (rest.startsWith("--")) {
    const typed = flag.exec(rest)?.[0] ?? "--";
    rest = rest.slice(typed.length).trimStart();
    const word = typed.replace(quoting, (_, escaped, _quote, inner) => escaped ?? inner.replace(escapePair, "$1"));
    if (word === "--") break;
    flags.push(word);
  }
  return { keyword: keyword.toUpperCase(), flags, rest };
}

class Lines {
  at = 0;

  constructor(
    readonly all: string[],
    private readonly syntax: Syntax,
  ) {}

  /** Steps over comments and blank lines, which do not end a continued line either. */
  hasMore(): boolean {
    while (this.at < this.all.length && /^\s*(#|$)/.test(this.all[this.at] as string)) this.at++;
    return this.at < this.all.length;
  }

  private joined(): string {
    let text = "";
    while (this.hasMore()) {
      const line = this.all[this.at++] as string;
      const continued = line.replace(this.syntax.continuation, "");
      text += continued;
      if (continued === line) break;
    }
    return text;
  }

  private body(text: string): string {
    const bodies = heredocsOf(text).map(({ name, isIndented }) => {
      const start = this.at;
      const isEnd = (line = "") => (isIndented ? line.replace(/^\t+/, "") : line) === name;
      while (!isEnd(this.all[this.at++]))
        if (this.at >= this.all.length) throw new Broken(`the here-document ${name} has no end`);
      return this.all.slice(start, this.at - 1).join("\n");
    });
    return bodies.join("\n");
  }

  instruction(): Instruction {
    const line = this.at + 1;
    try {
      const text = this.joined();
      const { keyword, flags, rest } = splitLine(text, this.syntax);
      if (!KEYWORD.test(keyword)) throw new Unresolved(`the instruction ${keyword.slice(0, 40)} is not known`);
      const unknown = flags.find((flag) => KNOWN_FLAGS[keyword]?.test(flag) === false);
      if (unknown) throw new Unresolved(`${keyword} ${unknown.replace(/=.*/s, "")} is not known`);
      const acting = keyword === "ONBUILD" ? splitLine(rest, this.syntax) : { keyword, rest };
      const mayOpen = text.includes("<<") && /^(RUN|COPY|ADD)$/.test(acting.keyword);
      if (mayOpen && keyword === "ONBUILD" && jsonList(acting.rest))
        throw new Unresolved("ONBUILD with << is not understood");
      return { keyword, flags, rest, body: mayOpen && !jsonList(rest) ? this.body(text) : "", line };
    } catch (error) {
      if (error instanceof Unresolved) error.line = line;
      throw error;
    }
  }
}

/** Throws Unresolved for anything that it does not understand. */
export function readDockerfile(text: string): Dockerfile {
  const all = text.split(/\r*\n/);
  const { escapeMark, frontend } = readDirectives(all);
  const lines = new Lines(all, syntaxOf(escapeMark));
  const instructions: Instruction[] = [];
  while (lines.hasMore()) instructions.push(lines.instruction());
  return { instructions, escapeMark, frontend };
}
