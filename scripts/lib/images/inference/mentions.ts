import type { Step } from "../dockerfile/needs.ts";
import { goPattern } from "../dockerfile/patterns.ts";
import { type Checkout, inside } from "./checkout.ts";

const mayUseFiles = ({ instruction: { keyword, flags } }: Step) =>
  /^(RUN|WORKDIR|CMD|ENTRYPOINT|ENV|ARG)$/.test(keyword) || flags.some((flag) => flag.startsWith("--from="));

const TOOL_CALL =
  /(?:^|[;&|(])[ \t]*(?:\w+=\S* +)*(?:\.\/)?(make|go|cargo|dotnet|npm|npx|pnpm|yarn|bun|node|deno|turbo|nx|python3?|uv|poetry|hugo|mkdocs|mdbook|mvnw?|gradlew?|bundle|just|task)(?=\s|$)/gm;
const GO_BUILD = /\bgo (build|install)\b[^&;|\n$`]*/g;
const wildcardFor = (word: string) => goPattern(`**/${word.slice(word.lastIndexOf("/", word.lastIndexOf("*")) + 1)}`);
const wordsIn = (text: string) => text.match(/[\w@.+/*-]+/g) ?? [];

/** The paths and names that a build's commands spell out. Whatever is among them may matter, so narrowing keeps it. */
export class Mentions {
  /** Those that start with `./`, as typed. */
  readonly relativePaths = new Set<string>();
  /** The build tools that the commands call. */
  readonly tools: string[] = [];
  private readonly words = new Set<string>();
  private readonly wildcards: ((path: string) => boolean)[] = [];

  /** Of the needed stages, and of the shell scripts that they name. `ownPart` takes out what is for another image. */
  constructor(checkout: Checkout, context: string, steps: Step[], ownPart = (script: string) => script) {
    for (const { instruction } of steps.filter(mayUseFiles))
      this.add(ownPart([...instruction.flags, instruction.rest, instruction.body].join("\n")));
    for (const word of this.words) {
      const script = inside(context, word);
      if (word.endsWith(".sh") && checkout.files.has(script)) this.add(checkout.read(script) ?? "");
    }
  }

  /** Where a path starts in the image is not known, so each of its endings counts. */
  private add(text: string): void {
    const commands = text.replace(/^\s*#.*/gm, "");
    this.tools.push(...[...commands.matchAll(TOOL_CALL)].map(([, tool = ""]) => tool));
    for (const word of wordsIn(commands)) if (word.startsWith("./")) this.relativePaths.add(word);
    // Compiling a package does not read all of its folder.
    for (const word of wordsIn(commands.replace(GO_BUILD, (command) => command.replace(/\s\.\/\S*/g, "")))) {
      if (word.includes("*") && /[^*/.]/.test(word)) this.wildcards.push(wildcardFor(word));
      const parts = word
        .replace(/\.{3}$/, "")
        .split("/")
        .filter((part) => part && part !== ".");
      for (const at of parts.keys()) this.words.add(parts.slice(at).join("/"));
    }
  }

  /** What make does is not followed. */
  get runsMake(): boolean {
    return this.tools.includes("make");
  }

  has(word: string): boolean {
    return this.words.has(word);
  }

  /** Whether the file, or a folder above it, is named, perhaps by a wildcard. The path starts at the context. */
  covers(path: string): boolean {
    const parts = path.split("/");
    return (
      parts.some((_, at) => this.words.has(parts.slice(0, at + 1).join("/"))) ||
      this.wildcards.some((matches) => matches(path))
    );
  }
}
