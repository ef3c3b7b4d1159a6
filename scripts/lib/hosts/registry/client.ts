// https://github.com/opencontainers/distribution-spec/blob/main/spec.md, with Docker's token sign-in.

import { Failure } from "../../core/messages/errors.ts";
import { originOf, type RequestOptions, refusal, request } from "../../core/system/http.ts";
import { answerChallenge } from "./challenge.ts";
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
  /** BuildKit writes null for an image that has no files. */
  layers?: Descriptor[] | null;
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

/** One image's manifests and tags in its registry. */
export class ImageRepository {
  private readonly origin: string;
  private authorization?: string;
  /** What a digest names never changes. Whether the registry still has it is another question, which `manifest` asks. */
  private readonly seen = new Map<string, Manifest>();

  constructor(
    readonly host: string,
    private readonly path: string,
    private readonly credential = () => dockerCredential(host),
  ) {
    this.origin = originOf(host === DOCKER_HUB ? "registry-1.docker.io" : host);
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
    const scope = `repository:${this.path}:${options.method === "PUT" ? "pull,push" : "pull"}`;
    const asked = { host: this.host, origin: this.origin, scope };
    this.authorization = await answerChallenge(challenge, asked, await this.credential());
    return send();
  }

  /** Quay hands out a token for a repository that does not exist yet, and then answers 401 to it. */
  private isAbsent({ status }: Response): boolean {
    return status === 404 || (status === 401 && this.authorization?.startsWith("Bearer ") === true);
  }

  /** By tag or digest; `undefined` where there is none. */
  async manifest(reference: string): Promise<Manifest | undefined> {
    const response = await this.call(`manifests/${reference}`);
    if (this.isAbsent(response)) return undefined;
    if (!response.ok) throw await refusal(response, `read ${this.path}:${reference}`);
    const manifest = manifestOf(await response.bytes(), response.headers.get("content-type") ?? "");
    this.seen.set(manifest.digest, manifest);
    return manifest;
  }

  /** The same for its digest alone. Docker Hub counts a manifest's GET as a pull, and not its HEAD. */
  async digestOf(reference: string): Promise<string | undefined> {
    const response = await this.call(`manifests/${reference}`, { method: "HEAD" });
    if (this.isAbsent(response)) return undefined;
    const stated = response.ok ? response.headers.get("docker-content-digest") : null;
    return stated ?? (await this.manifest(reference))?.digest;
  }

  async require(reference: string): Promise<Manifest> {
    const manifest = this.seen.get(reference) ?? (await this.manifest(reference));
    if (!manifest) throw new Failure(`${this.host} has no ${this.path}@${reference}, or does not let it be read.`);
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
      if (this.isAbsent(response)) break;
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

/** The registry of a whole name. Docker Hub has several spellings. */
export function hostOfImage(name: string): string {
  const host = name.includes("/") ? hostOf(name) : DOCKER_HUB;
  return host === "index.docker.io" ? DOCKER_HUB : host;
}

/** For a name without its tag. */
export function openImage(name: string): ImageRepository {
  return opened.getOrInsertComputed(name, () => {
    const host = hostOfImage(name);
    const path = name.startsWith(`${hostOf(name)}/`) ? name.slice(name.indexOf("/") + 1) : name;
    return new ImageRepository(host, host === DOCKER_HUB && !path.includes("/") ? `library/${path}` : path);
  });
}
