import { homedir } from "node:os";
import { join } from "node:path";
import { recordAt } from "../../core/files/data.ts";
import { readRecord } from "../../core/files/data-file.ts";

export const DOCKER_HUB = "docker.io";

/** The value of a Basic header, or a token to trade for access, as `az acr login` stores one. */
export type Credential = string | { identityToken: string };

async function askHelper(helper: string, server: string): Promise<Credential | undefined> {
  if (!Bun.which(helper)) return undefined;
  const { run } = await import("../../core/system/process.ts");
  const { code, stdout } = await run([helper, "get"], { input: server, quiet: true });
  const { Username, Secret }: Record<string, string | undefined> = code ? {} : JSON.parse(stdout);
  if (!Secret) return undefined;
  return Username === "<token>" ? { identityToken: Secret } : Buffer.from(`${Username}:${Secret}`).toString("base64");
}

/** What `docker login` has stored for the host. */
export async function dockerCredential(host: string): Promise<Credential | undefined> {
  const config = await readRecord(join(process.env.DOCKER_CONFIG ?? join(homedir(), ".docker"), "config.json"));
  const server = host === DOCKER_HUB ? "https://index.docker.io/v1/" : host;
  const helper = recordAt(config, "credHelpers")[server] ?? config?.credsStore;
  const fromHelper = helper ? await askHelper(`docker-credential-${helper}`, server) : undefined;
  if (fromHelper) return fromHelper;
  const auths = recordAt(config, "auths");
  const { auth, identitytoken } = recordAt(auths, server in auths ? server : `https://${server}`);
  if (identitytoken) return { identityToken: `${identitytoken}` };
  return auth ? `${auth}` : undefined;
}
