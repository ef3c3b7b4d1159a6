// https://github.com/opencontainers/distribution-spec/blob/main/spec.md, with Docker's token sign-in.
import { Failure } from "../../core/messages/errors.ts";
import { originOf, type RequestOptions, refusal, request, requestJson } from "../../core/system/http.ts";
import { DOCKER_HUB, dockerCredential } from "./credentials.ts";

export interface Descriptor {
  mediaType: string;
  digest: string;
  size: number;
  platform?: { os: string; architecture: string; variant?: string };
}

export interface Manifest extends Descriptor {
  /** As the registry has them. Anything else would have another digest. */
  bytes: Uint8Array;
  /** What it lists, if it is an index. */
  manifests?: Descriptor[];
  config?: Descriptor;
  layers?: Descriptor[];
  /** What it signs or describes, if anything. */
  subject?: Descriptor;
  annotations?: Record<string, string>;
}

export const INDEX_TYPE = "application/vnd.oci.image.index.v1+json";

const ACCEPT = [
  INDEX_TYPE,
  "application/vnd.oci.image.manifest.v1+json",
  "application/vnd.docker.distribution.manifest.list.v2+json",
  "application/vnd.docker.distribution.manifest.v2+json",
].join(", ");

export function manifestOf(bytes: Uint8Array, mediaType: string): Manifest {
  const digest = `sha256:${Bun.SHA256.hash(bytes, "hex")}`;
  return { ...JSON.parse(new TextDecoder().decode(bytes)), mediaType, digest, size: bytes.length, bytes };
}

/** A registry's own sign-in may be on its parent's host, as GitLab's is. Docker Hub's is on a sibling. */
function isOwnRealm(realm: URL, registry: URL): boolean {
  if (realm.origin === registry.origin) return true;
  const isParent = registry.hostname.endsWith(`.${realm.hostname}`);
  return (
    realm.protocol === "https:" &&
    (isParent || (registry.hostname === "registry-1.docker.io" && realm.hostname === "auth.docker.io"))
  );
}

/** One image's manifests and tags in its registry. */
export class ImageRepository {
  private readonly origin: string;
  private authorization?: string;

  constructor(
    readonly host: string,
    private readonly path: string,
    private readonly credential = () => dockerCredential(host),
  ) {
    this.origin = originOf(host === DOCKER_HUB ? "registry-1.docker.io" : host);
  }

  private async answer(challenge: string, actions: string): Promise<string | undefined> {
    const stored = await this.credential();
    const basic = stored && `Basic ${stored}`;
    if (!/^bearer/i.test(challenge)) return basic;
    const [typed = "", service = ""] = ["realm", "service"].map(
      (name) => new RegExp(`${name}="([^"]*)"`).exec(challenge)?.[1],
    );
    const realm = URL.parse(typed);
    if (!realm || (basic && !isOwnRealm(realm, new URL(this.origin))))
      throw new Failure(`${this.host} asks for the token to be sent to ${typed}, which is another host.`);
    for (const [name, value] of Object.entries({ service, scope: `repository:${this.path}:${actions}` }))
      realm.searchParams.set(name, value);
    const reply = await requestJson<{ token?: string; access_token?: string }>(`sign in to ${this.host}`, realm.href, {
      headers: basic ? { authorization: basic } : {},
    });
    return `Bearer ${reply.token ?? reply.access_token}`;
  }

  private async call(route: string, options: RequestOptions = {}): Promise<Response> {
    const send = () =>
      request(new URL(route, `${this.origin}/v2/${this.path}/`).href, {
        ...options,
        headers: {
          accept: ACCEPT,
          ...options.headers,
          ...(this.authorization && { authorization: this.authorization }),
        },
      });
    const first = await send();
    const challenge = first.headers.get("www-authenticate");
    // Some refuse a push by a token for pulling without saying how to get a better one.
    if (first.status === 403 && options.method === "PUT" && this.authorization) {
      this.authorization = undefined;
      return this.call(route, options);
    }
    if (first.status !== 401 || !challenge) return first;
    this.authorization = await this.answer(challenge, options.method === "PUT" ? "pull,push" : "pull");
    return send();
  }

  /** By tag or digest; `undefined` where there is none. */
  async manifest(reference: string): Promise<Manifest | undefined> {
    const response = await this.call(`manifests/${reference}`);
    if (response.status === 404) return undefined;
    if (!response.ok) throw await refusal(response, `read ${this.path}:${reference}`);
    return manifestOf(await response.bytes(), response.headers.get("content-type") ?? "");
  }

  async require(reference: string): Promise<Manifest> {
    const manifest = await this.manifest(reference);
    if (!manifest) throw new Failure(`${this.host} has no ${this.path}@${reference}.`);
    return manifest;
  }

  async put(reference: string, { bytes, mediaType }: Manifest): Promise<void> {
    const response = await this.call(`manifests/${reference}`, {
      method: "PUT",
      headers: { "content-type": mediaType },
      body: bytes,
    });
    if (!response.ok) throw await refusal(response, `push ${this.path}:${reference}`);
  }

  async json<Blob>({ digest }: Descriptor): Promise<Blob> {
    const response = await this.call(`blobs/${digest}`);
    if (!response.ok) throw await refusal(response, `read ${this.path}@${digest}`);
    return (await response.json()) as Blob;
  }

  async tags(): Promise<string[]> {
    const tags: string[] = [];
    for (let route: string | undefined = "tags/list?n=1000"; route; ) {
      const response = await this.call(route);
      if (response.status === 404) break;
      if (!response.ok) throw await refusal(response, `list the tags of ${this.path}`);
      tags.push(...(((await response.json()) as { tags?: string[] }).tags ?? []));
      // Only the query, so that the token goes nowhere else.
      route = /<[^>?]*(\?[^>]*)>;\s*rel="?next/
        .exec(response.headers.get("link") ?? "")?.[1]
        ?.replace(/^/, "tags/list");
    }
    return tags;
  }
}

const opened = new Map<string, ImageRepository>();

/** As Docker reads a name: the first part is a host only if it looks like one. */
export function hostOf(name: string): string {
  const [first = ""] = name.split("/");
  return /[.:]|^localhost$/.test(first) ? first : DOCKER_HUB;
}

/** For a name without its tag. */
export function openImage(name: string): ImageRepository {
  return opened.getOrInsertComputed(name, () => {
    const host = name.includes("/") ? hostOf(name) : DOCKER_HUB;
    const path = name.startsWith(`${host}/`) ? name.slice(host.length + 1) : name;
    const isHub = /^(index\.)?docker\.io$/.test(host);
    return new ImageRepository(isHub ? DOCKER_HUB : host, isHub && !path.includes("/") ? `library/${path}` : path);
  });
}
