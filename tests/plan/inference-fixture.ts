const FINAL = "FROM scratch\n";

/** Builds that need no base image, with many a way to read, or seem to read, a file. */
export const DOCKER = {
  images: {
    staged: { context: "app", dockerfile: "../docker/App", target: "final", build_args: "FLAVOUR=b" },
    ignoring: { context: "site" },
    unusual: { context: "odd", target: "final", build_args: "GIVEN=given.txt", build_contexts: "shared=common" },
  },
  files: {
    "docker/App": `ARG ROOT=src
FROM scratch AS unused
COPY unused.txt /
FROM scratch AS parts
ARG ROOT
ARG FLAVOUR=a
ENV DIR="\${ROOT}/$FLAVOUR"
COPY --chown=1:1 $DIR \\
  # a comment
  conf/*.y?ml /parts/
COPY ["with space.txt", "/parts/"]
COPY <<NOTE /parts/note
COPY heredoc.txt /
NOTE
FROM scratch AS final
COPY --from=parts /parts /src/a
add ./extra/../one.txt /
FROM scratch
COPY last.txt /
`,
    "docker/App.dockerignore": "**/*.log\n",
    "app/.dockerignore": "*\n",
    ...Object.fromEntries(
      [
        "src/a/x",
        "src/b/x",
        "src/b/x.log",
        "conf/a.yaml",
        "conf/b.json",
        "conf/deep/c.yaml",
        "with space.txt",
        "unused.txt",
        "heredoc.txt",
        "one.txt",
        "last.txt",
      ].map((name) => [`app/${name}`, name]),
    ),
    "odd/Dockerfile": `# escape=\`
FROM scratch AS for-amd64
COPY arch /arch
FROM for-amd64 AS for-arm64
FROM for-$TARGETARCH AS final
ARG GIVEN VERSION=v1.2
COPY \${GIVEN:?} \`
  \${VERSION%.*} /
COPY --exclude=*.md --exclude=deep/skip tree /tree
COPY --from=shared taken /
`,
    ...Object.fromEntries(
      ["arch", "given.txt", "v1", "v1.2", "tree/a", "tree/a.md", "tree/deep/b.md", "tree/deep/skip/c"].map((name) => [
        `odd/${name}`,
        name,
      ]),
    ),
    "common/taken": "taken",
    "common/left": "left",
    "site/Dockerfile": `${FINAL}COPY . /site`,
    "site/.dockerignore": "# notes\n*.md\n/build/\n!build/keep/*.txt\n**/tmp\n!README.md\n",
    ...Object.fromEntries(
      ["README.md", "notes.md", "docs/page.md", "build/out", "build/keep/a.txt", "a/tmp/x"].map((name) => [
        `site/${name}`,
        name,
      ]),
    ),
  },
  reads: {
    staged: [
      "app/conf/a.yaml",
      "app/one.txt",
      "app/src/b/x",
      "app/with space.txt",
      "docker/App",
      "docker/App.dockerignore",
    ],
    unusual: [
      "common/taken",
      "odd/Dockerfile",
      "odd/arch",
      "odd/given.txt",
      "odd/tree/a",
      "odd/tree/deep/b.md",
      "odd/v1",
    ],
    ignoring: ["site/.dockerignore", "site/Dockerfile", "site/README.md", "site/build/keep/a.txt", "site/docs/page.md"],
  },
};

const goFile = (name, rest = "") => `package ${name}\n${rest}\nvar Text = "${name} 0"\n`;

export const GO = {
  images: { gopher: { mode: "ko", ko_working_directory: "svc", ko_importpath: "./cmd" } },
  files: {
    "go.work": "go 1.22\nuse (\n\t./svc // the service\n\t./lib\n)\n",
    "svc/go.mod":
      "module example.com/svc\ngo 1.22\nrequire example.com/forked v0.0.0\nreplace example.com/forked => ../third/forked\n",
    "svc/cmd/main.go": `package main
// import "example.com/svc/unused"
import (
	"example.com/forked"
	inner "example.com/svc/internal/a" /* "example.com/svc/unused" */
)
func main() { println(inner.Text, inner.Page, inner.Other, forked.Text, "example.com/svc/unused", "main 0") }
`,
    "svc/cmd/main_test.go": 'package main\nimport _ "example.com/svc/unused"\n',
    "svc/cmd/kodata/data.txt": "data 0",
    "svc/internal/a/a.go": goFile(
      "a",
      'import _ "embed"\nimport "example.com/lib/b"\n//go:embed "web/*.html"\nvar Page string\nvar Other = b.Text',
    ),
    "svc/internal/a/README.md": "0",
    "svc/internal/a/web/index.html": "page 0",
    "svc/internal/a/web/notes.txt": "0",
    "svc/unused/unused.go": goFile("unused"),
    "lib/go.mod": "module example.com/lib\ngo 1.22\n",
    "lib/b/b.go": goFile("b"),
    "lib/b/sub/sub.go": goFile("sub"),
    "third/forked/go.mod": "module example.com/forked\ngo 1.22\n",
    "third/forked/forked.go": goFile("forked"),
  },
  reads: {
    gopher: [
      ...["go.work", "lib/b/b.go", "lib/go.mod", "svc/cmd/kodata/data.txt", "svc/cmd/main.go", "svc/go.mod"],
      ...["svc/internal/a/a.go", "svc/internal/a/web/index.html", "third/forked/forked.go", "third/forked/go.mod"],
    ],
  },
};
