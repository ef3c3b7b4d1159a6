// Follows the pages that scripts/lib/delivery/deployments/gitlab.ts cites.

/** One GitLab project, ops/deploy. Each look at a pipeline takes it one step along `course`. */
export class GitLab {
  pipelines = [];
  course = ["pending", "running", "success"];
  /** "lost": the next trigger takes effect but is answered 502. "dropped": it does not take effect either. */
  fault;
  server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: (request) => this.answer(request) });
  host = this.server.url.host;
  env = {
    SLIPWAY_HOST: this.host,
    SLIPWAY_GITLAB_PROJECT_ID: "ops/deploy",
    SLIPWAY_TRIGGER_TOKEN: "trigger-secret",
    SLIPWAY_ACCESS_TOKEN: "access-secret",
  };

  #json = ({ id, looks }) => ({
    id,
    status: this.course[looks] ?? this.course.at(-1),
    web_url: `http://${this.host}/-/pipelines/${id}`,
  });

  async #trigger(form) {
    const message = { base: ["Insufficient permissions to set pipeline variables"] };
    if (this.refusesVariables) return Response.json({ message }, { status: 400 });
    if (form.get("token") !== "trigger-secret") return Response.json({ message: "404 Not Found" }, { status: 404 });
    const { fault } = this;
    this.fault = undefined;
    const variables = Object.fromEntries(
      [...form].filter(([key]) => key.startsWith("variables[")).map(([key, value]) => [key.slice(10, -1), value]),
    );
    if (fault !== "dropped")
      this.pipelines.push({ id: this.pipelines.length + 1, ref: form.get("ref"), variables, looks: 0 });
    return fault
      ? new Response("", { status: 502 })
      : Response.json(this.#json(this.pipelines.at(-1)), { status: 201 });
  }

  async answer(request) {
    const { pathname, searchParams: query } = new URL(request.url);
    const [, kind, id, part] = pathname.replace("/api/v4/projects/ops%2Fdeploy", "").split("/");
    if (kind === "trigger") return this.#trigger(await request.formData());
    if (request.headers.get("authorization") !== "Bearer access-secret")
      return Response.json({ message: "401 Unauthorized" }, { status: 401 });
    if (!kind) return Response.json({ default_branch: "trunk" });
    if (!id) {
      const [size, page] = [Number(query.get("per_page")), Number(query.get("page"))];
      const newestFirst = this.pipelines.filter(({ ref }) => ref === query.get("ref")).reverse();
      return Response.json(newestFirst.slice((page - 1) * size, page * size).map(this.#json));
    }
    const pipeline = this.pipelines[id - 1];
    if (part) return Response.json(Object.entries(pipeline.variables).map(([key, value]) => ({ key, value })));
    pipeline.looks++;
    return Response.json(this.#json(pipeline));
  }

  [Symbol.dispose]() {
    this.server.stop(true);
  }
}
