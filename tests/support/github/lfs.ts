// Downloads, as https://github.com/git-lfs/git-lfs/blob/main/docs/api/batch.md has them.

/** Serves the objects that a push over file:// left in the bare repository. */
export async function serveLfs(request, folder) {
  const oid = /\/objects\/([\da-f]{64})$/.exec(request.url)?.[1];
  if (oid) return new Response(Bun.file(`${folder}/lfs/objects/${oid.slice(0, 2)}/${oid.slice(2, 4)}/${oid}`));
  const objects = (await request.json()).objects.map((object) => ({
    ...object,
    actions: { download: { href: request.url.replace(/batch$/, object.oid) } },
  }));
  return Response.json({ objects }, { headers: { "content-type": "application/vnd.git-lfs+json" } });
}
