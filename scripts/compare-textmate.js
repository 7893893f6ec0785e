#!/usr/bin/env node
// Holds `lexgen export textmate` to vscode-textmate: how many characters get the class that `lexgen highlight` gives?
//
//   compare-textmate.js                 the example grammars of Rust, Python, JavaScript and Go, on real files
//   compare-textmate.js SPEC FILE...    any spec
//
// It installs vscode-textmate with npm, under target. The real files need python3 and go. LEXGEN names the command, which
// is otherwise built. The exit status is 1 if under 99% of a grammar's characters agree, with or without the blanks.
"use strict";
const { execFileSync } = require("child_process"), fs = require("fs"), path = require("path");

const ROOT = path.resolve(__dirname, ".."), WORK = path.join(ROOT, "target/textmate");
const MOST_FILES = 400, MOST_BYTES = 200_000, TARGET = 0.99;
const SCOPES = {
  "entity.name.namespace": "namespace", "entity.name.type": "type", "entity.name.type.class": "class",
  "entity.name.type.enum": "enum", "entity.name.type.interface": "interface", "entity.name.type.struct": "struct",
  "entity.name.type.parameter": "typeParameter", "variable.parameter": "parameter", "variable.other.readwrite": "variable",
  "variable.other.property": "property", "variable.other.enummember": "enumMember", "variable.other.event": "event",
  "entity.name.function": "function", "entity.name.function.member": "method", "entity.name.function.preprocessor": "macro",
  "keyword.control": "keyword", "storage.modifier": "modifier", "comment": "comment", "string": "string",
  "constant.numeric": "number", "string.regexp": "regexp", "keyword.operator": "operator",
  "entity.name.function.decorator": "decorator", "entity.name.label": "label",
};
const ENTITIES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#13;": "\r" };

/** @param {string} program @param {string[]} words @returns {string} */
function output(program, ...words) {
  return execFileSync(program, words, { encoding: "utf8", maxBuffer: 1 << 30, stdio: "pipe" });
}

/** Files with this ending, evenly spread if there are many. @param {string} folder @param {string} ending @returns {string[]} */
function sample(folder, ending) {
  const isFit = file => !file.includes("testdata") && fs.statSync(file).isFile() && fs.statSync(file).size <= MOST_BYTES;
  const names = fs.readdirSync(folder, { recursive: true }).filter(name => name.endsWith(ending));
  const files = names.sort().map(name => path.join(folder, name)).filter(isFit), count = Math.min(files.length, MOST_FILES);
  return Array.from({ length: count }, (_, index) => files[Math.floor(index * files.length / count)]);
}

/** Each example grammar with its files. @returns {Array<[string, string[]]>} */
function realFiles() {
  const { packages } = JSON.parse(output("cargo", "metadata", "--format-version=1", "--manifest-path", path.join(ROOT, "Cargo.toml")));
  const crates = packages.filter(it => ["syn", "regex-automata", "clap_builder"].includes(it.name));
  const python = output("python3", "-c", "import sysconfig; print(sysconfig.get_path('stdlib'))").trim();
  return Object.entries({
    full_rust: crates.flatMap(it => sample(path.dirname(it.manifest_path), ".rs")),
    python: sample(python, ".py"),
    javascript: sample(path.join(WORK, "node_modules/npm"), ".js"),
    go: sample(fs.realpathSync(path.join(output("go", "env", "GOROOT").trim(), "src")), ".go"),
  }).map(([name, files]) => [path.join(ROOT, `examples/grammars/${name}.lex`), files]);
}

/** The text of a page, and the class of each code unit. @param {string} page @returns {{text: string, classes: string[]}} */
function readPage(page) {
  const body = page.slice(page.indexOf("<code>") + "<code>".length, page.lastIndexOf("</code>")), classes = [];
  let text = "";
  for (const [, names, marked, plain] of body.matchAll(/<span class="([^"]*)"[^>]*>([^<]*)<\/span>|([^<]+)/g)) {
    const piece = (marked ?? plain).replace(/&[#\w]+;/g, entity => ENTITIES[entity]);
    text += piece;
    for (let at = 0; at < piece.length; at++) classes.push(names ?? "");
  }
  return { text, classes };
}

/** Counts the characters of a file, but for its line endings.
 * @param {object} grammar @param {string} file @param {{text: string, classes: string[]}} expected @returns {object} */
function compare(grammar, file, { text, classes }) {
  const counts = { all: 0, allAgree: 0, visible: 0, visibleAgree: 0 };
  let stack = null, offset = 0, isReported = false;
  text.split("\n").forEach((whole, number) => {
    const line = whole.replace(/\r$/, ""), { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    for (const { startIndex, endIndex, scopes } of tokens) {
      const theirs = scopes.length > 1 ? SCOPES[scopes.at(-1).replace(/\.[^.]*$/, "")] : "";
      for (let at = startIndex; at < Math.min(endIndex, line.length); at++) {
        const agrees = theirs === classes[offset + at], isVisible = /\S/.test(line[at]);
        counts.all++;
        counts.allAgree += agrees;
        counts.visible += isVisible;
        counts.visibleAgree += isVisible && agrees;
        if (!agrees && !isReported) console.log(`${file}:${number + 1}:${at + 1}: "${classes[offset + at]}" became "${theirs}"`);
        isReported ||= !agrees;
      }
    }
    [stack, offset] = [ruleStack, offset + whole.length + 1];
  });
  return counts;
}

/** @param {string} lexgen @param {object} registry @param {string} spec @param {string[]} files @returns {Promise<boolean>} */
async function judge(lexgen, registry, spec, files) {
  const grammar = await registry.addGrammar(JSON.parse(output(lexgen, "export", "textmate", spec)));
  const sums = { all: 0, allAgree: 0, visible: 0, visibleAgree: 0 };
  let read = 0, whole = 0;
  for (const file of files) {
    // An editor would not show a file in another encoding as it is, and the page has stand-ins for control characters.
    if (/[\uFFFD\0-\x08\x0B\x0C\x0E-\x1F\p{Bidi_Control}]/u.test(fs.readFileSync(file, "utf8"))) continue;
    const counts = compare(grammar, file, readPage(output(lexgen, "highlight", spec, file, "--format", "html")));
    Object.keys(sums).forEach(key => sums[key] += counts[key]);
    [read, whole] = [read + 1, whole + (counts.all === counts.allAgree)];
  }
  const shares = [sums.allAgree / sums.all, sums.visibleAgree / sums.visible], [all, visible] = shares.map(it => (100 * it).toFixed(3));
  console.log(`${path.basename(spec)}: ${all}% of ${sums.all} characters agree, ${visible}% without blanks; ${whole} of ${read} files wholly`);
  return shares.every(share => share >= TARGET);
}

/** @returns {Promise<void>} */
async function main() {
  if (!fs.existsSync(path.join(WORK, "node_modules/vscode-textmate"))) {
    output("npm", "install", "--prefix", WORK, "vscode-textmate@9", "vscode-oniguruma@2", "npm@10");
  }
  if (!process.env.LEXGEN) output("cargo", "build", "--release", "-p", "lexgen-cli", "--manifest-path", path.join(ROOT, "Cargo.toml"));
  const lexgen = process.env.LEXGEN ?? path.join(ROOT, "target/release/lexgen");
  const [textmate, oniguruma] = ["textmate", "oniguruma"].map(name => require(path.join(WORK, "node_modules", `vscode-${name}`)));
  await oniguruma.loadWASM(fs.readFileSync(path.join(WORK, "node_modules/vscode-oniguruma/release/onig.wasm")));
  const [spec, ...files] = process.argv.slice(2);
  for (const job of spec ? [[spec, files]] : realFiles()) {
    const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar: async () => null });
    if (!await judge(lexgen, registry, ...job)) process.exitCode = 1;
  }
}

main();
