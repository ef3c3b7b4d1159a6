// The input `services`: some names, or what a job's own `services:` would hold.
import { isRecord, listAt, recordAt, textAt } from "../../core/files/data.ts";
import { newTextFile } from "../../core/files/text-file.ts";
import { parseYaml } from "../../core/files/yaml-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { didYouMean } from "../../core/messages/words.ts";

export interface Port {
  host: number;
  container: number;
  isUdp: boolean;
}

export interface Service {
  name: string;
  image: string;
  env: Record<string, string>;
  ports: Port[];
  volumes: string[];
  /** More flags for `docker run`. */
  options: string[];
  command: string[];
}

const MYSQL = { ports: [3306], env: { MYSQL_ROOT_PASSWORD: "mysql", MYSQL_DATABASE: "test" } };

/** What a name alone stands for. */
const USUAL: Record<string, { ports: number[]; env?: Record<string, string> }> = {
  postgres: { ports: [5432], env: { POSTGRES_PASSWORD: "postgres" } },
  mysql: MYSQL,
  mariadb: MYSQL,
  redis: { ports: [6379] },
};

export const SERVICE_KEYS = ["image", "env", "ports", "volumes", "options", "command", "entrypoint"];

/** Split as a command line, with its quotes taken off. */
const wordsIn = (line = "") =>
  (line.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));

function readPort(typed: unknown, name: string): Port {
  const [, host, container, protocol] = /^(?:(?:[\d.]+:)?(\d+):)?(\d+)(?:\/(tcp|udp))?$/.exec(`${typed}`) ?? [];
  if (!container)
    throw new UsageError(
      `A port of the service ${name} must be such as 5432 or 15432:5432, got ${JSON.stringify(typed)}.`,
    );
  return { host: Number(host ?? container), container: Number(container), isUdp: protocol === "udp" };
}

function readService(name: string, typed: unknown): Service {
  const settings = typeof typed === "string" ? { image: typed } : typed;
  const image = textAt(settings, "image");
  if (!isRecord(settings) || !image || image.startsWith("-"))
    throw new UsageError(`The service ${name} needs an image, as in \`${name}: { image: "postgres:17" }\`.`);
  const other = Object.keys(settings).find((key) => !SERVICE_KEYS.includes(key));
  if (other)
    throw new UsageError(
      `The service ${name} may have ${SERVICE_KEYS.join(", ")}, got ${other}.${didYouMean(other, SERVICE_KEYS)}`,
    );

  const usual = USUAL[image.replace(/[:@][^/]*$/, "").replace(/.*\//, "")];
  const env = "env" in settings ? recordAt(settings, "env") : (usual?.env ?? {});
  const ports = "ports" in settings ? [settings.ports].flat() : (usual?.ports ?? []);
  const entrypoint = textAt(settings, "entrypoint");
  return {
    name,
    image,
    env: Object.fromEntries(Object.entries(env).map(([key, value]) => [key, `${value ?? ""}`])),
    ports: ports.map((port) => readPort(port, name)),
    volumes: listAt(settings, "volumes").map(String),
    options: [...wordsIn(textAt(settings, "options")), ...(entrypoint ? [`--entrypoint=${entrypoint}`] : [])],
    command: wordsIn(textAt(settings, "command")),
  };
}

function serviceFor(image: string): Service {
  const name = image.replace(/[:@][^/]*$/, "").replace(/.*\//, "");
  if (Object.hasOwn(USUAL, name)) return readService(name, image);
  const names = Object.keys(USUAL);
  throw new UsageError(
    `By its name alone, a service may be ${names.join(", ")}, got ${image}.${didYouMean(name, names)} Write any other with its image and its ports.`,
  );
}

export function readServices(text: string): Service[] {
  const { value } = parseYaml(newTextFile("services", text));
  if (isRecord(value)) return Object.entries(value).map(([name, settings]) => readService(name, settings));
  const images = [value ?? []].flat().flatMap((each) => `${each}`.split(/[\s,]+/));
  return images.filter(Boolean).map(serviceFor);
}
