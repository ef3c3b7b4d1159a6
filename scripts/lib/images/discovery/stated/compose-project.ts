// Compose's files as Compose puts them together: https://docs.docker.com/reference/compose-file/merge/
import { parseEnv } from "node:util";
import { isRecord, listAt, recordAt, textAt } from "../../../core/files/data.ts";
import { LIMITS } from "../../../core/files/limits.ts";
import type { Tree } from "../../../projects/shell/disk.ts";
import { unknown } from "../../../projects/shell/unknown.ts";
import { listed } from "../../../projects/workflows/events.ts";
import { COMPOSE_FILES } from "../../bake/print.ts";
import { inside } from "../../inference/checkout.ts";
import { documentsIn } from "../documents.ts";
import { contextsFrom, folderOf, type PassedOver, pairsOf, pathFrom } from "../statement.ts";

const VARIABLE = /\$\$|\$(\w+)|\$\{(\w+)(?:(:?[-+?])((?:\$\{[^{}]*\}|[^{}])*))?\}/g;
const MOST_FILES = 200;

type Variables = (name: string) => string | undefined;

/** What a service says of its image. Its paths start at the repository's root. */
interface Service {
  /** The file that gives it a build. */
  file?: string;
  /** Where its context is, unless one is named. */
  folder?: string;
  context?: string;
  dockerfile?: string;
  isInline?: boolean;
  target?: string;
  image?: string;
  tags?: string[];
  platforms?: string[];
  profiles?: string[];
  args?: Record<string, string>;
  contexts?: Record<string, string>;
}

export interface Project {
  services: Map<string, Service>;
  /** All that were read for it. */
  files: string[];
  unreadable: PassedOver[];
}

/** A variable that neither .env nor a default gives comes from the user's shell. */
function interpolate(text: string, variable: Variables): string {
  return text.replace(VARIABLE, (whole, plain, braced, operator = "", word = "") => {
    if (!plain && !braced) return "$";
    const value = variable(plain ?? braced);
    const isAbsent = value === undefined || (operator.startsWith(":") && !value);
    if (operator.endsWith("+")) return isAbsent ? "" : interpolate(word, variable);
    if (isAbsent && operator.endsWith("-")) return interpolate(word, variable);
    return isAbsent || value.length > LIMITS.patternLength ? unknown(whole) : value;
  });
}

/** The variables of the folder's .env, in which each may use those before it. */
export function dotEnvOf(tree: Tree, folder: string): Map<string, string> {
  const text = tree.read(inside(folder, ".env")) ?? "";
  const position = (name: string) => text.search(new RegExp(`^(export )?\\s*${RegExp.escape(name)}\\s*=`, "m"));
  const values = new Map<string, string>();
  for (const [name, value = ""] of Object.entries(parseEnv(text)).sort(([a], [b]) => position(a) - position(b)))
    values.set(
      name,
      interpolate(value, (each) => values.get(each)),
    );
  return values;
}

function readService(typed: unknown, file: string, folder: string, variable: Variables): Service {
  const stated = isRecord(typed) ? typed.build : undefined;
  const build = isRecord(stated) ? stated : { context: stated };
  const fill = (text: string) => interpolate(text, variable);
  const field = (holder: unknown, key: string) => textAt(holder, key) && fill(textAt(holder, key) ?? "");
  const list = (holder: unknown, key: string) =>
    listAt(holder, key).length ? listed(listAt(holder, key)).map(fill) : undefined;
  const pairs = (key: string) =>
    Object.fromEntries(
      Object.entries(pairsOf(build[key], (name) => `\${${name}}`)).map(([name, value]) => [name, fill(value)]),
    );
  const context = field(build, "context");
  const service: Service = {
    ...(stated ? { file, folder } : {}),
    context: context && pathFrom(folder, context),
    dockerfile: field(build, "dockerfile"),
    isInline: build.dockerfile_inline ? true : undefined,
    target: field(build, "target"),
    image: field(typed, "image"),
    tags: list(build, "tags"),
    platforms: list(build, "platforms"),
    profiles: list(typed, "profiles"),
    args: pairs("args"),
    contexts: contextsFrom(folder, pairs("additional_contexts")),
  };
  return Object.fromEntries(Object.entries(service).filter(([, value]) => value !== undefined));
}

const merged = (base: Service = {}, over: Service): Service => ({
  ...base,
  ...over,
  args: { ...base.args, ...over.args },
  contexts: { ...base.contexts, ...over.contexts },
});

class Loader implements Project {
  readonly services = new Map<string, Service>();
  readonly files: string[] = [];
  readonly unreadable: PassedOver[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly env: ReadonlyMap<string, string>,
  ) {}

  /** Files that include or extend each other in a ring come to an end too. */
  private document(file: string): unknown {
    if (this.files.push(file) > MOST_FILES) return undefined;
    const documents = documentsIn(file, this.tree.read(file));
    if (Array.isArray(documents)) return documents[0];
    this.unreadable.push(documents);
    return undefined;
  }

  private service(
    name: string,
    document: unknown,
    file: string,
    folder: string,
    variable: Variables,
    depth = 0,
  ): Service {
    const typed = recordAt(document, "services")[name];
    const own = readService(typed, file, folder, variable);
    const link = isRecord(typed) ? typed.extends : undefined;
    const baseName = textAt(link, "service") ?? textAt(typed, "extends");
    if (!baseName || depth > LIMITS.nesting) return own;
    const named = textAt(link, "file");
    const other = named && pathFrom(folderOf(file), interpolate(named, variable));
    const base = other
      ? this.service(baseName, this.document(other), other, folderOf(other), variable, depth + 1)
      : this.service(baseName, document, file, folder, variable, depth + 1);
    return { ...merged(base, own), file: (own.file ?? base.file) && file };
  }

  /** Paths in all of the files are taken from the first one's folder. */
  load(files: string[], folder = folderOf(files[0] ?? "")): void {
    const values = dotEnvOf(this.tree, folder);
    const variable: Variables = (name) => this.env.get(name) ?? values.get(name);
    for (const file of files) {
      const document = this.document(file);
      for (const entry of listAt(document, "include")) {
        const fromHere = (path: string) => pathFrom(folderOf(file), interpolate(path, variable));
        const ownFolder = textAt(entry, "project_directory");
        this.load(listed(isRecord(entry) ? entry.path : entry).map(fromHere), ownFolder && fromHere(ownFolder));
      }
      for (const name of Object.keys(recordAt(document, "services")))
        this.services.set(name, merged(this.services.get(name), this.service(name, document, file, folder, variable)));
    }
  }
}

export function loadProject(tree: Tree, files: string[], env: ReadonlyMap<string, string> = new Map()): Project {
  const loader = new Loader(tree, env);
  loader.load(files);
  return loader;
}

/** The files that Compose takes in a folder unless it is told others: the first usual one, and its override. */
export function filesIn(tree: Tree, folder: string): string[] {
  const first = (names: string[]) => names.map((name) => inside(folder, name)).find((path) => tree.has(path)) ?? [];
  return [first(COMPOSE_FILES), first(COMPOSE_FILES.map((name) => name.replace(".y", ".override.y")))].flat();
}

export function buildsOf({ services }: Project) {
  return [...services].flatMap(([service, { file, folder = "", image, tags = [], ...stated }]) => {
    const {
      context = folder,
      dockerfile = "Dockerfile",
      args = {},
      contexts = {},
      platforms = [],
      profiles = [],
    } = stated;
    const recipe = {
      context,
      dockerfile: pathFrom(context, dockerfile),
      target: stated.target || undefined,
      args,
      contexts,
    };
    return file
      ? { ...recipe, service, file, platforms, profiles, isInline: stated.isInline, tags: [...listed(image), ...tags] }
      : [];
  });
}
