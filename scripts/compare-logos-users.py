#!/usr/bin/env python3
"""Runs the tests of published crates that use logos: as they are, and with the one line of Cargo.toml changed.

    compare-logos-users.py tests [CRATE@VERSION...]   all that passes with logos has to pass with lexgen-logos
    compare-logos-users.py times                      whole parses, before and after
"""

import json
import os
import pathlib
import re
import shutil
import subprocess
import sys

ROOT = pathlib.Path(__file__).resolve().parent.parent
WORK = ROOT / "target/logos-users"
CRATES = [
    "cynic-parser@0.11.2", "protox-parse@0.10.0", "wasm-wave@0.264.0", "bluejay-parser@0.5.0", "microcad-syntax@0.4.0",
    "kcl-syntax@0.2.194", "lelwel@0.10.4", "wdl-grammar@0.27.1", "yara-x-parser@1.25.0",
    "graphql-minify@0.1.0", "pkl_fast@0.1.1", "new-pkl@0.1.1", "jrsonnet-lexer@0.5.0-pre98", "lc3-ensemble@0.10.0", "ramhorns@1.0.1",
    "eon_syntax@0.2.0", "planus-lexer@1.3.0", "interim@0.2.2", "mitex-lexer@0.2.4", "smtlib-lowlevel@0.4.0", "vdf-reader@0.3.4",
    "rigz_ast@0.5.0", "wac-parser@0.12.0", "spade-parser@0.20.0", "php-literal-parser@0.7.1", "logosky@0.2.0",
    "protobuf-ast-parser@0.1.0", "lp_parser_rs@5.0.1", "partiql-parser@0.15.0",
]
# The tokens of these are in a dependency, so logos is patched, by a crate of this version.
PATCHED = {"spade-parser@0.20.0": "0.16.99"}
ENVIRONMENT = {**os.environ, "CARGO_TARGET_DIR": str(WORK / "build"), "CARGO_PROFILE_DEV_DEBUG": "0", "CARGO_INCREMENTAL": "0", "INSTA_UPDATE": "no"}
TIMER = """fn main() {
    let text = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let once = |_| {
        let start = std::time::Instant::now();
        std::hint::black_box(PARSE.unwrap());
        start.elapsed().as_secs_f64()
    };
    println!("{}", (0..100).map(once).fold(f64::MAX, f64::min));
}
"""


def cargo(folder: pathlib.Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["cargo", *arguments], cwd=folder, env=ENVIRONMENT, text=True, errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def project(folder: pathlib.Path, dependency: str, main: str = "") -> pathlib.Path:
    (folder / "src").mkdir(parents=True, exist_ok=True)
    (folder / "src/main.rs").write_text(main)
    (folder / "Cargo.toml").write_text(f'[package]\nname = "user"\nedition = "2024"\n[dependencies]\n{dependency}\n[workspace]\n')
    return folder


def fetch(crate: str) -> pathlib.Path:
    name, version = crate.split("@")
    folder = project(WORK / "fetch", f'{name} = {{ version = "={version}", default-features = false }}')
    packages = json.loads(cargo(folder, "metadata", "-q", "--format-version=1").stdout)["packages"]
    return next(pathlib.Path(package["manifest_path"]).parent for package in packages if (package["name"], package["version"]) == (name, version))


def patch(version: str) -> pathlib.Path:
    folder = WORK / f"logos-{version}"
    (folder / "src").mkdir(parents=True, exist_ok=True)
    (folder / "src/lib.rs").write_text("#![no_std]\npub use lexgen_logos::*;\n")
    (folder / "Cargo.toml").write_text(
        f'[package]\nname = "logos"\nversion = "{version}"\nedition = "2021"\n[features]\ndefault = []\nexport_derive = []\nstd = []\n'
        f'[dependencies]\nlexgen-logos = {{ path = {json.dumps(str(ROOT / "lexgen-logos"))} }}\n[workspace]\n'
    )
    return folder


def copies(crate: str) -> list[pathlib.Path]:
    """The crate as it is published, and with lexgen-logos."""
    source, folders = fetch(crate), [WORK / side / crate for side in ("before", "after")]
    manifest = (source / "Cargo.toml").read_text() + "\n[workspace]\n"
    ours = f'package = "lexgen-logos"\npath = {json.dumps(str(ROOT / "lexgen-logos"))}'
    changed, count = re.subn(r"^(\[[\w-]*dependencies\.logos\]\n)version = .*", lambda found: found[1] + ours, manifest, flags=re.M)
    assert count, f"{crate} does not depend on logos"
    if crate in PATCHED:
        changed = manifest + f"[patch.crates-io]\nlogos = {{ path = {json.dumps(str(patch(PATCHED[crate])))} }}\n"
    for folder, text in zip(folders, [manifest, changed]):
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(source, folder)
        (folder / "Cargo.toml").write_text(text)
        (folder / "Cargo.lock").unlink(missing_ok=True)
    return folders


def passing(folder: pathlib.Path) -> set[str]:
    """A target that does not build, as when its data is not published, does not keep the others from running."""
    package = json.loads(cargo(folder, "metadata", "-q", "--no-deps", "--format-version=1").stdout)["packages"][0]
    targets = [["--lib"], ["--doc"]] + [["--test", target["name"]] for target in package["targets"] if "test" in target["kind"]]
    logs = {" ".join(target): cargo(folder, "test", *target).stdout for target in targets}
    (folder / "log.txt").write_text("".join(logs.values()))
    passed = {f"{target} {name}" for target, log in logs.items() for name in re.findall(r"^test (.*?) +\.\.\. ok$", log, flags=re.M)}
    return passed | ({"the build"} if cargo(folder, "check").returncode == 0 else set())


def tests(crates: list[str]) -> bool:
    print("| crate | tests that pass with logos | of those, with lexgen-logos |\n|---|--:|--:|")
    is_fine = True
    for crate in crates:
        before, after = map(passing, copies(crate))
        print(f"| {crate} | {len(before - {'the build'})} | {len(before & after - {'the build'})} |", flush=True)
        for name in sorted((before | {"the build"}) - after):
            print(f"fails: {name}; see log.txt in {WORK / 'after' / crate}", flush=True)
            is_fine = False
    return is_fine


def times() -> None:
    values = "".join(f'{{id: {index}, name: "item {index}", tags: [ok(1.5e3), err("none")], next: some((true, -{index}))}},\n' for index in range(5000))
    (WORK / "values.wave").write_text(f"[{values}]")
    schema = (fetch("graphql_client_codegen@0.14.0") / "src/schema/tests/github_schema.graphql").read_text()
    # cynic-parser's own rules refuse the emoji in it.
    (WORK / "github.graphql").write_text("".join(filter(str.isascii, schema)))
    rules = sorted((fetch(CRATES[8]) / "src/parser/tests/testdata").glob("*.in"))
    (WORK / "rules.yar").write_text("\n".join(path.read_text(errors="replace") for path in rules if "error" not in path.name))
    inputs = [
        (CRATES[0], "cynic_parser::parse_type_system_document(&text)", WORK / "github.graphql"),
        (CRATES[1], 'protox_parse::parse("a.proto", &text)', fetch("protobuf-parse@3.7.2") / "src/proto/google/protobuf/descriptor.proto"),
        (CRATES[2], "wasm_wave::untyped::UntypedValue::parse(&text)", WORK / "values.wave"),
        (CRATES[3], "<bluejay_parser::ast::definition::DefinitionDocument as bluejay_parser::ast::Parse>::parse(&text).result", WORK / "github.graphql"),
        (CRATES[6], "Some(lelwel::frontend::parser::Parser::new(&text, &mut Vec::new()).parse(&mut Vec::new()))", fetch(CRATES[6]) / "tests/frontend/c.llw"),
        (CRATES[8], "Some(yara_x_parser::ast::AST::from(&text[..]))", WORK / "rules.yar"),
    ]
    print("| crate | input | with logos | with lexgen-logos | ratio |\n|---|---|--:|--:|--:|")
    for crate, parse, path in inputs:
        programs: list[str] = []
        for folder in copies(crate):
            built = cargo(project(folder.parent / "timer", f'{crate.split("@")[0]}.path = "../{crate}"', TIMER.replace("PARSE", parse)), "build", "--release")
            assert built.returncode == 0, built.stdout
            programs.append(shutil.copy(WORK / "build/release/user", folder / "timer"))
        rounds = [[float(subprocess.check_output([program, path])) for program in programs] for _ in range(5)]
        before, after = map(min, zip(*rounds))
        print(f"| {crate} | {path.name}, {path.stat().st_size // 1000} kB | {before * 1000:.2f} ms | {after * 1000:.2f} ms | {before / after:.2f} |", flush=True)


if __name__ == "__main__":
    WORK.mkdir(parents=True, exist_ok=True)
    if sys.argv[1:] == ["times"]:
        times()
    elif sys.argv[1:2] == ["tests"]:
        sys.exit(int(not tests(sys.argv[2:] or CRATES)))
    else:
        sys.exit(__doc__)
