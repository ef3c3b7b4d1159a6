// https://docs.docker.com/reference/compose-file/build/
import { parseEnv } from "node:util";
import { isRecord, recordAt } from "../../../core/files/data.ts";
import { shortNameOf } from "../../dockerfile/references.ts";
import { type Checkout, inside } from "../../inference/checkout.ts";
import { asideName } from "../aside.ts";
import { readEach, textOf } from "../documents.ts";
import { contextsFrom, folderOf, listAt, pairsOf, pathFrom, type Reading, textAt, UNKNOWN } from "../statement.ts";

const COMPOSE_FILE = /(?:^|\/)(?:docker-)?compose(?:[._-]([^/]+))?\.ya?ml$/;
const VARIABLE = /\$\$|\$(\w+)|\$\{(\w+)(?:(:?[-+?])((?:\$\{[^{}]*\}|[^{}])*))?\}/g;

type Variables = (name: string) => string | undefined;

/** A variable that neither .env nor a default gives comes from the user's shell. */
function interpolate(text: string, variable: Variables): string {
  return text.replace(VARIABLE, (_, plain, braced, operator = "", word = "") => {
    if (!plain && !braced) return "$";
    const value = variable(plain ?? braced);
    const isAbsent = value === undefined || (operator.startsWith(":") && !value);
    if (operator.endsWith("+")) return isAbsent ? "" : interpolate(word, variable);
    if (!isAbsent) return value;
    return operator.endsWith("-") ? interpolate(word, variable) : UNKNOWN;
  });
}

/** The variables of the folder's .env, in which each may use those before it. */
export function dotEnvOf(checkout: Checkout, folder: string): Map<string, string> {
  const text = textOf(checkout, inside(folder, ".env"));
  const position = (name: string) => text.search(new RegExp(`^(export )?\\s*${RegExp.escape(name)}\\s*=`, "m"));
  const values = new Map<string, string>();
  for (const [name, value = ""] of Object.entries(parseEnv(text)).sort(([a], [b]) => position(a) - position(b)))
    values.set(
      name,
      interpolate(value, (each) => values.get(each)),
    );
  return values;
}

function readService(name: string, service: unknown, path: string, variable: Variables): Reading[] {
  if (!isRecord(service) || !service.build) return [];
  const [origin, folder] = [`${path}, service ${name}`, folderOf(path)];
  const build = isRecord(service.build) ? service.build : { context: service.build };
  if (build.dockerfile_inline) return [{ what: origin, why: "its Dockerfile is inline" }];
  const fill = (text: string) => interpolate(text, variable);
  const field = (key: string, fallback = "") => fill(textAt(build, key) ?? fallback);
  const pairs = (key: string) =>
    Object.fromEntries(
      Object.entries(pairsOf(build[key], (each) => `\${${each}}`)).map(([each, value]) => [each, fill(value)]),
    );

  const context = pathFrom(folder, field("context", "."));
  const dockerfile = pathFrom(context, field("dockerfile", "Dockerfile"));
  const profiles = listAt(service, "profiles").map((profile) => asideName(`${profile}`));
  if (profiles[0] && profiles.every(Boolean))
    return [{ what: dockerfile, why: `by its Compose profile, ${profiles[0]}` }];

  const tags = [textAt(service, "image") ?? [], listAt(build, "tags")].flat().map((tag) => fill(`${tag}`));
  const variant = COMPOSE_FILE.exec(path)?.[1] ?? "";
  const isForDevelopment = asideName(variant) || /override/.test(variant);
  return [
    {
      origin,
      trust: isForDevelopment ? "development" : "compose",
      // A tag without a namespace is only a local name.
      names: [...tags.filter((tag) => tag.includes("/")).map(shortNameOf), name],
      tags,
      context,
      dockerfile,
      target: field("target") || undefined,
      args: pairs("args"),
      contexts: contextsFrom(folder, pairs("additional_contexts")),
    },
  ];
}

export function composeImages(checkout: Checkout): Reading[] {
  return readEach(checkout, COMPOSE_FILE, (document, path) => {
    const values = dotEnvOf(checkout, folderOf(path));
    const services = Object.entries(recordAt(document, "services"));
    return services.flatMap(([name, service]) => readService(name, service, path, (each) => values.get(each)));
  });
}
