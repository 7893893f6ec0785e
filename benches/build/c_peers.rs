//! The same grammars for flex and re2c, where those and a C compiler are installed.

use crate::rules::{Grammar, Rule};
use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The same sum as `contestants::mix`.
const PRELUDE: &str = "#include <stdint.h>\n#include <stddef.h>\n\
    #define MIX(kind, start, end) sum = (sum << 5 | sum >> 59) ^ ((uint64_t)(kind) + ((uint64_t)(start) << 8) + ((uint64_t)(end) << 32))\n";

/// Only one whole character is an error, as in lexgen.
const ANY: &str = "(?s:.)";

pub struct Peers {
    out: PathBuf,
    objects: Vec<String>,
}

/// In the syntax that flex and re2c share, over bytes.
fn spell(hir: &Hir) -> String {
    let range =
        |low: u8, high: u8| if low == high { format!("\\x{low:02x}") } else { format!("\\x{low:02x}-\\x{high:02x}") };
    let group = |parts: Vec<String>| format!("({})", parts.join("|"));
    match hir.kind() {
        HirKind::Literal(bytes) => bytes.0.iter().map(|&byte| format!("[{}]", range(byte, byte))).collect(),
        HirKind::Class(Class::Unicode(class)) => {
            // Sequences that differ only in their last byte share a class, which keeps flex's NFA small.
            let mut lasts = std::collections::BTreeMap::<String, String>::new();
            for sequence in class.iter().flat_map(|chars| Utf8Sequences::new(chars.start(), chars.end())) {
                let mut ranges: Vec<String> =
                    sequence.as_slice().iter().map(|bytes| range(bytes.start, bytes.end)).collect();
                let last = ranges.pop().unwrap_or_default();
                *lasts.entry(ranges.iter().map(|range| format!("[{range}]")).collect()).or_default() += &last;
            }
            group(lasts.into_iter().map(|(head, last)| format!("{head}[{last}]")).collect())
        }
        HirKind::Repetition(repeat) => match (spell(&repeat.sub), repeat.min, repeat.max) {
            (body, 0, None) => format!("({body})*"),
            (body, 1, None) => format!("({body})+"),
            (body, 0, Some(max)) => format!("({body})?").repeat(max as usize),
            (body, min, max) => format!("({body}){{{min},{}}}", max.map_or(String::new(), |max| max.to_string())),
        },
        HirKind::Capture(capture) => spell(&capture.sub),
        HirKind::Concat(parts) => parts.iter().map(spell).collect(),
        HirKind::Alternation(parts) => group(parts.iter().map(spell).collect()),
        _ => "\"\"".to_owned(),
    }
}

fn pattern(regex: &str, ignore_case: bool) -> Result<String, Box<dyn Error>> {
    Ok(spell(&regex_syntax::ParserBuilder::new().case_insensitive(ignore_case).build().parse(regex)?))
}

fn flex(name: &str, grammar: &Grammar) -> Result<String, Box<dyn Error>> {
    let modes: String = (1..grammar.modes.len()).map(|mode| format!("%x M{mode}\n")).collect();
    let mut out = format!(
        "%option noyywrap nounput noinput never-interactive 8bit prefix=\"{name}_yy\"\n{modes}%{{\n{PRELUDE}#define M0 0\n#define YY_DECL static int scan(void)\n%}}\n%%\n"
    );
    for Rule { kind, regex, ignore_case, mode, goto, .. } in &grammar.rules {
        let (goto, result) = (
            goto.map_or(String::new(), |mode| format!("BEGIN(M{mode});")),
            kind.map_or(String::new(), |kind| format!("return {kind} + 1;")),
        );
        out += &format!(
            "<{}>{} {{ {goto} {result} }}\n",
            if *mode == 0 { "INITIAL".to_owned() } else { format!("M{mode}") },
            pattern(regex, *ignore_case)?
        );
    }
    Ok(out
        + &format!(
            "<*>{}|.|\\n {{ return {} + 1; }}\n%%\nuint64_t {name}_flex(char *text, size_t length) {{\n\
         uint64_t sum = 0; int kind; YY_BUFFER_STATE buffer = yy_scan_buffer(text, length + 2); BEGIN(M0);\n\
         while ((kind = scan())) MIX(kind - 1, yytext - text, yytext - text + yyleng);\n\
         yy_delete_buffer(buffer); return sum;\n}}\n\
         const size_t {name}_flex_table_bytes = sizeof yy_nxt + sizeof yy_accept;\n",
            pattern(ANY, false)?,
            grammar.kinds.len()
        ))
}

/// In re2c's fastest form: a zero byte ends the input, so no rule takes one and nothing checks bounds.
fn re2c(name: &str, grammar: &Grammar) -> Result<String, Box<dyn Error>> {
    let pattern =
        |regex: &str, ignore_case: bool| pattern(regex, ignore_case).map(|text| text.replace("\\x00-", "\\x01-"));
    let mut out = format!(
        "{PRELUDE}uint64_t {name}_re2c(unsigned char *text, size_t length) {{\nuint64_t sum = 0;\n\
         const unsigned char *YYCURSOR = text, *YYMARKER = text, *start;\n"
    );
    for mode in 0..grammar.modes.len() {
        out += &format!(
            "mode{mode}: start = YYCURSOR;\n/*!re2c\nre2c:define:YYCTYPE = \"unsigned char\"; re2c:yyfill:enable = 0;\n[\\x00] {{ return sum; }}\n"
        );
        let action = |kind: Option<usize>, next: usize| {
            format!(
                "{{ {} goto mode{next}; }}\n",
                kind.map_or(String::new(), |kind| format!("MIX({kind}, start - text, YYCURSOR - text);"))
            )
        };
        for rule in grammar.rules.iter().filter(|rule| rule.mode == mode) {
            out += &format!(
                "{} {}",
                pattern(&rule.regex, rule.ignore_case)?,
                action(rule.kind, rule.goto.unwrap_or(mode))
            );
        }
        let error = action(Some(grammar.kinds.len()), mode);
        out += &format!("{} {error}* {error}*/\n", pattern(ANY, false)?);
    }
    Ok(out + "}\n")
}

impl Peers {
    pub fn new(out: &Path) -> Self {
        Self { out: out.to_owned(), objects: Vec::new() }
    }

    fn run(&self, program: &str, arguments: &[&str]) -> Result<(), Box<dyn Error>> {
        let output = Command::new(program).args(arguments).current_dir(&self.out).output()?;
        if output.status.success() {
            Ok(())
        } else {
            Err(format!("{program}: {}", String::from_utf8_lossy(&output.stderr)).into())
        }
    }

    /// Compiles the peers' scanners, and gives the arguments of `grammar!` that declare them.
    pub fn add(&mut self, name: &str, grammar: &Grammar) -> Result<String, Box<dyn Error>> {
        let mut declared: Vec<String> = Vec::new();
        // Without `a`, flex cannot build the Unicode grammars. It makes the entries of its tables wider.
        let is_large = grammar.rules.iter().any(|rule| rule.regex.contains("\\p{"));
        for (tool, flags, source) in [
            ("flex", if is_large { "-Cfa" } else { "-Cf" }, flex(name, grammar)?),
            ("re2c", "-b", re2c(name, grammar)?),
        ] {
            let installed = [tool, "cc"].iter().all(|program| self.run(program, &["--version"]).is_ok());
            if !installed {
                println!("cargo:warning=skipped {tool} on {name}: {tool} or cc is not installed");
            }
            let [input, c, object] = ["in", "c", "o"].map(|ending| format!("{name}_{tool}.{ending}"));
            if installed
                && (std::fs::read_to_string(self.out.join(&input)).ok().as_ref() != Some(&source)
                    || !self.out.join(&object).exists())
            {
                _ = std::fs::remove_file(self.out.join(&object));
                std::fs::write(self.out.join(&input), source)?;
                self.run(tool, &[flags, "-o", &c, &input])?;
                let optimize = if std::env::var("PROFILE")? == "release" { "-O2" } else { "-O0" };
                self.run("cc", &[optimize, "-fPIC", "-fvisibility=hidden", "-c", &c, "-o", &object])?;
            }
            self.objects.extend(installed.then_some(object));
            let symbols =
                if tool == "flex" { format!("{name}_flex, {name}_flex_table_bytes") } else { format!("{name}_re2c") };
            declared.push(format!("{tool}: [{}]", if installed { &symbols } else { "" }));
        }
        Ok(declared.join(", "))
    }

    pub fn link(self) {
        self.objects.iter().for_each(|object| println!("cargo:rustc-link-arg={}", self.out.join(object).display()));
    }
}
