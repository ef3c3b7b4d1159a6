import { UsageError } from "../../core/messages/errors.ts";
import { type GitHub, hasStatus, unlessMissing } from "./client.ts";

export interface PackageVersion {
  id: number;
  digest: string;
  tags: string[];
  /** When it was last pushed or tagged, in milliseconds. */
  changed: number;
}

export interface ContainerPackage {
  versions(): Promise<PackageVersion[]>;
  version(id: number): Promise<PackageVersion | undefined>;
  /** One that is gone already counts as deleted. */
  delete(id: number): Promise<unknown>;
}

interface Listed {
  id: number;
  name: string;
  created_at: string;
  updated_at: string;
  metadata?: { container?: { tags: string[] } };
}

function simplify({ id, name, created_at, updated_at, metadata }: Listed): PackageVersion {
  return {
    id,
    digest: name,
    tags: metadata?.container?.tags ?? [],
    changed: Math.max(Date.parse(created_at), Date.parse(updated_at)),
  };
}

export async function openContainerPackage({ api }: GitHub, owner: string, name: string): Promise<ContainerPackage> {
  const kind = (await api.users.getByUsername({ username: owner })).data.type === "Organization" ? "orgs" : "users";
  const path = `/${kind}/${encodeURIComponent(owner)}/packages/container/${encodeURIComponent(name)}/versions`;
  // Only the organizations' route documents a page size.
  const list = async () =>
    (await api.paginate<Listed>(`GET ${path}`, kind === "orgs" ? { per_page: 100 } : {})).map(simplify);
  return {
    async versions() {
      try {
        // Pages shift when a version goes while they are read. A kept index that is missed would cost its images.
        const first = await list();
        return [
          ...new Map(
            [...first, ...(first.length > 30 ? await list() : [])].map((version) => [version.id, version]),
          ).values(),
        ];
      } catch (error) {
        if (!hasStatus(error, 404)) throw error;
        throw new UsageError(
          `${owner} has no container package ${name}, or this repository has no Admin access in the package's settings.`,
        );
      }
    },
    async version(id) {
      const found = await unlessMissing<Listed>(api.request(`GET ${path}/${id}`));
      return found && simplify(found);
    },
    delete: (id) => unlessMissing(api.request(`DELETE ${path}/${id}`)),
  };
}
