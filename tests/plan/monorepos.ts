// Small repositories of several programs, each of which builds in a stage of its own.

const goFile = (name, ...imports) =>
  `package ${name}\n${imports.map((each) => `import _ "example.com/m/${each}"\n`).join("")}`;

export const GO_FOLDERS = {
  Dockerfile: [
    "FROM golang AS build",
    "WORKDIR /workspace",
    "COPY go.mod ./",
    "COPY cmd/ cmd/",
    "COPY pkg/ pkg/",
    "RUN CGO_ENABLED=0 go build -o manager ./cmd/api",
    "FROM scratch",
    "COPY --from=build /workspace/manager /",
  ].join("\n"),
  "go.mod": "module example.com/m\n",
  "cmd/api/main.go": goFile("main", "pkg/used"),
  "cmd/cli/main.go": goFile("main", "pkg/unused"),
  "pkg/used/used.go": goFile("used"),
  "pkg/used/used_test.go": goFile("used", "pkg/unused"),
  "pkg/unused/unused.go": goFile("unused"),
  "pkg/unused/rules.yaml": "",
};

const crate = (name, rest = "") => `[package]\nname = "${name}"\nversion = "0.1.0"\n${rest}`;

export const CARGO = {
  Dockerfile:
    "FROM rust AS build\nWORKDIR /w\nCOPY . .\nRUN cargo build --release\nFROM scratch\nCOPY --from=build /w/target/release/api /",
  "Cargo.toml":
    '[workspace]\nmembers = ["crates/*"]\n[workspace.dependencies]\nmodel = { path = "crates/model" }\ncli = { path = "crates/cli" }\n',
  "crates/api/Cargo.toml": crate(
    "api",
    '[dependencies]\nmodel.workspace = true\n[target."cfg(windows)".build-dependencies]\ngen = { path = "../gen" }\n[dev-dependencies]\nmocks = { path = "../mocks" }\n',
  ),
  "crates/api/src/main.rs": 'const HELP: &str = include_str!("../../../docs/help.md");\nfn main() {}\n',
  "crates/api/tests/api.rs": "",
  "crates/model/Cargo.toml": crate("model"),
  "crates/model/src/lib.rs": "",
  "crates/gen/Cargo.toml": crate("gen"),
  "crates/gen/src/lib.rs": "",
  "crates/mocks/Cargo.toml": crate("mocks"),
  "crates/mocks/src/lib.rs": "",
  "crates/cli/Cargo.toml": crate("cli"),
  "crates/cli/src/main.rs": "fn main() {}\n",
  "crates/cli/schema.sql": "",
  "docs/help.md": "",
  "docs/logo.svg": "",
  "rust-toolchain.txt": "",
};

export const PNPM = {
  Dockerfile: [
    "FROM node AS build",
    "WORKDIR /src",
    "COPY . .",
    "RUN pnpm install && pnpm run -r build",
    "RUN pnpm deploy --filter=web --prod /prod/web && pnpm deploy --filter=worker --prod /prod/worker",
    "FROM node AS web",
    "COPY --from=build /prod/web /app",
    "FROM node AS worker",
    "COPY --from=build /prod/worker /app",
  ].join("\n"),
  "package.json": { name: "root", private: true },
  "pnpm-workspace.yaml": 'packages: ["p/*"]',
  "p/web/package.json": { name: "web", dependencies: { ui: "workspace:*" } },
  "p/web/index.js": "",
  "p/ui/package.json": { name: "ui" },
  "p/ui/index.js": "",
  "p/worker/package.json": { name: "worker" },
  "p/worker/index.js": "",
};

const project = (...items) => `<Project Sdk="Microsoft.NET.Sdk"><ItemGroup>${items.join("")}</ItemGroup></Project>`;

export const DOTNET = {
  Dockerfile: [
    "FROM sdk AS build",
    "WORKDIR /src",
    "COPY . .",
    'WORKDIR "/src/services/Api"',
    "RUN dotnet publish -c Release -o /out /p:UseAppHost=false",
    "FROM runtime",
    "COPY --from=build /out .",
  ].join("\n"),
  "Directory.Build.props":
    '<Project><PropertyGroup><Libs>$(MSBuildThisFileDirectory)libs\\</Libs></PropertyGroup><Import Project="eng/shared.props" /></Project>',
  "eng/shared.props": project('<ProjectReference Include="$(Libs)Rules\\Rules.csproj" Condition="$(A) != 1" />'),
  "services/Api/Api.csproj": project(
    '<ProjectReference Include="..\\..\\libs\\Model\\Model.csproj" />',
    '<Protobuf Include="..\\Billing\\Protos\\*.proto" Link="Protos" />',
    '<!-- <ProjectReference Include="../Billing/Billing.csproj" /> -->',
  ),
  "services/Api/Program.cs": "",
  "services/Billing/Billing.csproj": project(),
  "services/Billing/Program.cs": "",
  "services/Billing/Version.cs": "",
  "services/Billing/Protos/billing.proto": "",
  "libs/Model/Model.csproj": project('<Compile Include="$(SolutionDir)services/Billing/Version.cs" />'),
  "libs/Model/Order.cs": "",
  "libs/Rules/Rules.csproj": project(),
  "libs/Rules/Rule.cs": "",
  "tests/Api.Tests/Api.Tests.csproj": project(),
  "docs/logo.svg": "",
  "global.json": "",
};
