// Each case has what it prints. The end-to-end tests hold that to the real bash, make and bake.

export const FILES = {
  "package.json": '{ "name": "shop", "version": "1.4.2", "tags": ["a:1", "b:2"] }\n',
  "Cargo.toml": '[package]\nname = "shop"\nversion = "0.9.0"\n',
  "lib.sh": 'greet() { echo "hello $1"; }\nFROM_LIB=yes\n',
  "tag.sh": '#!/bin/sh\necho "$0 $# ${1:-none} $OUTER $INNER"\n',
  "parts/a/x": "",
  "parts/b/x": "",
};

export const SHELL = [
  [
    "r=refs/tags/v1.2.3-rc.1; echo ${r#refs/tags/v} ${r##*/} ${r%%-*} ${r%.*} ${#r}",
    "1.2.3-rc.1 v1.2.3-rc.1 refs/tags/v1.2.3 refs/tags/v1.2.3-rc 21",
  ],
  [
    "r=Acme/My/Shop; echo ${r,,} ${r^^} ${r,} ${r@L} ${r//\\//-} ${r/\\//-} ${r:0:4} ${r::2} ${r: -4}",
    "acme/my/shop ACME/MY/SHOP acme/My/Shop acme/my/shop Acme-My-Shop Acme-My/Shop Acme Ac Shop",
  ],
  ['e=; echo "${e:-a} ${e-b} ${u-c} ${e:+d}|${u:=f} $u"', "a  c |f f"],
  ['a="x  y"; printf "[%s]" $a "$a" \'$a\' "" $none', "[x][y][x  y][$a][]"],
  [
    'l=(a "b c"); l+=(d); printf "[%s]" "${l[@]}" "${l[1]}" ${#l[@]} "${l[@]/#/-}"',
    "[a][b c][d][b c][3][-a][-b c][-d]",
  ],
  ["IFS=. read -r major rest <<< 1.2.3; IFS=, read -ra t <<< a,b; echo $major $rest ${t[1]}", "1 2.3 b"],
  ['printf "a\\nb\\n" | while read -r t; do echo "-t $t"; done', "-t a\n-t b"],
  ["mapfile -t l < <(echo a; echo b); echo ${l[1]} $((2 * (3 + 4))) x{a,b} {1..3}", "b 14 xa xb 1 2 3"],
  ["v=v1.2.3; if [[ $v =~ ^v([0-9]+)\\.([0-9]+) ]]; then echo ${BASH_REMATCH[2]}; fi", "2"],
  ['v=v1-rc; [[ $v == *-* && $v != "*-*" ]] && echo pre || echo stable', "pre"],
  ['if [ -z "$u" -a a = b ]; then echo 1; elif ! [ -f lib.sh ]; then echo 2; else echo 3; fi', "3"],
  ["case refs/heads/x in refs/tags/*) echo tag;; */x|y) echo branch;; *) echo other;; esac", "branch"],
  ["for d in parts/*/; do [ $d = parts/a/ ] && continue; basename $d; done", "b"],
  ["f() { local a=$1; shift; echo $a $#; return 1; echo no; }; f x y z || echo failed", "x 2\nfailed"],
  ["a=1; (a=2; cd parts); b=$(a=3; echo $a); echo $a $b $(echo `echo c`)", "1 3 c"],
  [
    ". ./lib.sh; greet $FROM_LIB; export OUTER=o; HIDDEN=h; INNER=i sh tag.sh v; bash -c 'echo [$HIDDEN]'",
    "hello yes\ntag.sh 1 v o i\n[]",
  ],
  ['a=x; cat <<E > out\n$a \\$a\nE\n{ echo b; echo c; } >> out; cat out; echo "$(<out)" | wc -l', "x $a\nb\nc\n3"],
  ["echo Acme/Shop | tr '[:upper:]' '[:lower:]' | tr / - | tr -d s; echo a_b | tr -c 'a-z\\n' .", "acme-hop\na.b"],
  [
    "echo 1.2.3 | cut -d. -f1,2; echo a/b/c | cut -d '/' -f 2-; echo abcdef | cut -c1-3; echo a | cut -d: -f2",
    "1.2\nb/c\nabc\na",
  ],
  ["echo refs/tags/v1+a | sed -e 's,.*/\\(.*\\),\\1,' -e 's/^v//; s/+/_/g'", "1_a"],
  [
    "echo Ab/c.d | sed -E 's/[^a-zA-Z]+/-/g; s/(.*)/\\L\\1/'; sed -n 's/^version = \"\\(.*\\)\"/\\1/p' Cargo.toml",
    "ab-c-d\n0.9.0",
  ],
  [
    "grep -m1 ^version Cargo.toml | awk -F'\"' '{print $2}'; echo A B | awk '{ print tolower($0), $NF }'",
    "0.9.0\na b B",
  ],
  [
    "echo v1.2 | grep -oP 'v\\K\\d+'; echo a | grep -q b || echo none; printf 'b\\na\\n' | sort | head -1",
    "1\nnone\na",
  ],
  [
    'jq -r .version package.json; jq -cr \'.tags | map(select(startswith("a")) | "-t " + .) | join(" ")\' package.json',
    "1.4.2\n-t a:1",
  ],
  [
    "jq -r '.tags[] | \"x\\(.)\"' < package.json | paste -sd, ; jq '.none // \"usual\"' package.json",
    'xa:1,xb:2\n"usual"',
  ],
  ["echo ' a  b ' | xargs; printf 'a\\nb\\n' | xargs -I{} echo -t {}", "a b\n-t a\n-t b"],
  ["echo one; exit 0; echo two", "one"],
];

export const MAKE = [
  ["A ?= a\nB := $(A)-b\nA = c\nB += $(A)\nall:\n\t@echo $(A) $(B)\n", "", "c a-b c"],
  ["A = a\nexport B = $(A)\nall:\n\t@echo $(A) $$B\n", "A=given", "given given"],
  [
    "V := $(shell echo V1 | tr V v)\nifeq ($(V),v1)\nT = one\nelse ifdef V\nT = two\nelse\nT = three\nendif\nall: ; @echo $(T)\n",
    "",
    "one",
  ],
  [
    "L = a b\nall: $(L:%=push-%)\n\t@echo done\npush-%: build\n\t@echo $* $<\nbuild:\n\t@echo build\n",
    "",
    "build\na build\nb build\ndone",
  ],
  [
    "define tag\n@echo $(1):$(or $(2),latest)\nendef\nall:\n\t$(call tag,x)\n\t@echo $(foreach p,a b,-t $(subst a,c,$(p))) \\\n\t  $(if $(N),yes,no)\n",
    "",
    "x:latest\n-t c -t b no",
  ],
  [
    "all: T = own\nall: other\n\t@$(MAKE) -s inner X=$(T)\nother:\n\t@echo $(T)\ninner:\n\t@echo $(X) $(Y)\n",
    "Y=outer",
    "own\nown outer",
  ],
];

export const BAKE = `
variable "TAG" { default = "dev" }
variable "PUSH" { default = false }
variable "UNSET" { default = null }
REGISTRIES = ["ghcr.io/acme", "quay.io/acme"] // A comment

function "tags" {
  params = [name]
  result = [for registry in REGISTRIES : "\${registry}/\${name}:\${trimprefix(TAG, "v")}"]
}
group "default" { targets = ["app"] }
target "_common" {
  args = { A = upper("a"), B = UNSET, "C" = PUSH ? "on" : "off" }
  platforms = split(",", "linux/amd64,linux/arm64")
}
target "app" {
  name = "app-\${item.name}"
  matrix = { item = [{ name = "x", stage = "one" }, { name = "y", stage = "two" }] }
  inherits = ["_common"]
  target = item.stage
  args = { D = format("%s-%s", item.name, TAG) }
  tags = concat(tags(item.name), [notequal(TAG, "dev") && !PUSH ? "\${item.name}:latest" : ""])
}
`;

export const BAKED = {
  env: { TAG: "v1.2" },
  target: {
    target: "two",
    args: { A: "A", C: "off", D: "y-v1.2" },
    tags: ["ghcr.io/acme/y:1.2", "quay.io/acme/y:1.2", "y:latest"],
    platforms: ["linux/amd64", "linux/arm64"],
  },
};
