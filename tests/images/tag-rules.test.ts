import { expect, test } from "bun:test";
import { higherVersionFor } from "../../scripts/lib/images/tags/version-order.ts";
import { branch, COMMIT, MAIN, PULL, QUEUE, release, specOf } from "./support.ts";

const SEMVER = ["{{version}}", "{{major}}.{{minor}}", "{{major}}"].map((pattern) => `type=semver,pattern=${pattern}`);
const expression = (source) => `\${{ ${source} }}`;
const NOT_ZERO = `${SEMVER[2]},enable=${expression("!startsWith(github.ref, 'refs/tags/v0.')")}`;
const BY_HAND = `type=raw,value=${expression("github.event.inputs.tag")},enable=${expression("inputs.publish || false")}`;
const kindsOf = async (...args) => (await specOf(...args)).tags.map(({ kind, name }) => `${kind} ${name}`).join(", ");

test.each([
  [{}, MAIN, `commit ${COMMIT}, branch main`],
  [{}, branch("1.2.3"), `commit ${COMMIT}, branch 1.2.3`],
  [{}, PULL, `commit ${COMMIT}, branch 7-merge`],
  [{}, QUEUE, `commit ${COMMIT}`],
  [{}, release("v1.2.3"), `commit ${COMMIT}, version v1.2.3`],
  [{ names: ["acme/api"] }, PULL, "branch pr-7"],
  [{ names: ["acme/api"] }, QUEUE, ""],
  [{ tags: [] }, MAIN, ""],
  [{ tags: SEMVER }, MAIN, ""],
  [{ tags: SEMVER }, release("v1.2.3"), "version 1.2.3, floating 1.2, floating 1, floating latest"],
  [{ tags: SEMVER }, release("api/v1.2.3"), "version 1.2.3, floating 1.2, floating 1, floating latest"],
  [{ tags: SEMVER }, release("1.2.3-rc.1"), "version 1.2.3-rc.1"],
  [
    { tags: SEMVER, flavor: "suffix=-slim,onlatest=true" },
    release("v1.2.3"),
    "version 1.2.3-slim, floating 1.2-slim, floating 1-slim, floating latest-slim",
  ],
  [{ tags: "type=pep440,pattern={{major}}" }, release("1.2rc1"), "version 1.2rc1"],
  [
    { tags: ["type=match,pattern=\\d+\\.\\d+", "type=match,pattern=v(.*),group=1"] },
    release("v1.2.3"),
    "floating 1.2, version 1.2.3, floating latest",
  ],
  [{ tags: "type=ref,event=tag", flavor: "latest=false" }, release("nightly"), "floating nightly"],
  [{ tags: "type=raw,value={{tag}}\ntype=raw,value=stable" }, release("v2.0.0"), "version v2.0.0, floating stable"],
  [{ tags: "# a comment\ntype=edge\n\ntype=sha", short_sha_length: 9 }, MAIN, "branch edge, commit sha-c0ffee100"],
  [{ tags: "type=raw,value=latest,enable={{is_default_branch}}" }, MAIN, "branch latest"],
  [{ tags: "type=raw,value=latest,enable={{is_stable_release}}" }, release("v2.0.0-rc.1"), ""],
  [{ tags: "type=raw,value=latest,enable={{is_stable_release}}" }, release("v2.0.0"), "floating latest"],
  [{ tags: "type=raw,value={{date 'YYYYMMDD' tz='Asia/Tokyo'}}" }, MAIN, "branch 20260303"],
  [{ tags: NOT_ZERO }, release("v0.1.0"), ""],
  [{ tags: BY_HAND }, MAIN, ""],
  [{ tags: expression("inputs.tags") }, MAIN, "branch main"],
  [{ tags: BY_HAND }, { ...MAIN, inputs: { tag: "try", publish: "true" } }, "branch try"],
  [{ tags: BY_HAND }, { ...MAIN, inputs: { tag: "try", publish: "false" } }, ""],
  [{ tags: NOT_ZERO }, release("v1.1.0"), "floating 1, floating latest"],
  [{ tags: `type=raw,value=${expression("github.sha")}` }, MAIN, `commit ${COMMIT}`],
  [{ tags: `type=raw,value=${expression("github.ref_name")}` }, branch("a,value=latest"), "branch a-value-latest"],
  [
    { tags: "type=edge", flavor: `latest=${expression("github.event_name == 'push'")}` },
    MAIN,
    "branch edge, branch latest",
  ],
  [{ tags: "type=sha,prefix=", pr_head_sha: true }, { ...PULL, headCommit: "abcdef12" }, "commit abcdef1"],
])("%j gives its kinds of tag (%#)", async (fields, trigger, expected) => {
  expect(await kindsOf(fields, trigger)).toBe(expected);
});

test.each([
  ["type=sha,prefix={{branch}}-", 'gives the tag "-c0ffee1" for refs/tags/v1.0.0'],
  [`type=raw,value=${"x".repeat(129)}`, "at most 128"],
  ["type=semvr,pattern={{version}}", "Did you mean semver?"],
  ["type=semver", "needs pattern="],
  ["type=ref,event=push", "must be one of branch, tag, pr"],
  ["type=semver,pattern={{verison}}", "Did you mean version?"],
  ["type=edge,enable=yes", "must be one of true, false"],
  ["type=edge,enable=$\u007b{ steps.a.outputs.b }}", "cannot be worked out"],
  ["type=raw,value={{#if tag}}a{{/if}}", "plain placeholders only"],
  ["type=match,pattern=(", "faulty pattern"],
  ['type=raw,value=a"b', "stray quote"],
  ["type=raw,value={{date 'YY' tz='Mars'}}", "no time zone"],
])("the rule %s is refused at its place", async (rule, message) => {
  const error = await specOf({ tags: [rule] }, release("v1.0.0")).catch((thrown) => thrown);
  expect(error).toMatchObject({ exitCode: 2, message: expect.stringContaining(message), location: { line: 5 } });
});

test.each([
  [{}, "v1.2.3", ["1.2.4", "1.10.0", "2.0.0-rc.1", "main"], { 1.2: "1.2.4", 1: "1.10.0", latest: "1.10.0" }],
  [{}, "v1.10.0", ["1.9.0", "v1.2.0", "20260101", "2.0.0-slim"], {}],
  [{ flavor: "suffix=-slim" }, "v1.2.3", ["2.0.0", "1.3.0-slim"], { "1-slim": "1.3.0-slim", latest: "1.3.0-slim" }],
  [{ tags: SEMVER.slice(1) }, "v1.2.3", ["1.2", "2.0"], { latest: "2.0" }],
  [{ tags: SEMVER.toReversed() }, "v1.2.3", ["1.3.0"], { 1: "1.3.0", latest: "1.3.0" }],
  [
    { tags: [SEMVER[0], "type=raw,value=jdk17.0.9.1"] },
    "v1.2.3",
    ["2.0.0", "jdk21.0.1.1"],
    { "jdk17.0.9.1": "2.0.0", latest: "2.0.0" },
  ],
  [{ tags: "type=ref,event=tag" }, "release-2.0.0-rc.1", ["release-2.0.0"], { latest: "release-2.0.0" }],
  [{ tags: "type=ref,event=tag" }, "2026.01.5", ["2026.02.1"], { latest: "2026.02.1" }],
])("with %j, %s leaves a floating tag to a higher version among %j", async (fields, tag, existing, expected) => {
  const { tags } = await specOf({ tags: SEMVER, ...fields }, release(tag));
  const claims = tags
    .filter(({ kind }) => kind === "floating")
    .map((each) => [each.name, higherVersionFor(each, existing)]);
  expect(Object.fromEntries(claims.filter(([, higher]) => higher))).toEqual(expected);
});
