//! Turns a flex scanner into a `.lex` file.
//!
//! flex reads bytes, and among matches of one length takes the earliest rule. So the result sets
//! `utf8 = false` and gives each rule a priority below that of the one before.

mod action;
mod pattern;
mod sections;
mod trailing;

use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::files::{Error, Spec};
use crate::limits::Limits;
use action::{Effect, Switch};
use sections::{Rule, Scanner};
use std::fmt::Write;

/// The outcome of [`import_flex`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The text of the `.lex` file.
    pub spec: String,
    /// What could not be translated. The spans refer to `source`.
    pub warnings: Vec<Diagnostic>,
    /// The flex file as it was read.
    pub source: String,
}

fn warning(span: Span, message: impl Into<String>) -> Box<Diagnostic> {
    Diagnostic::new(Severity::Warning, "untranslated", message).label(span, "")
}

/// A name that can stand for a variant, a mode or a pattern. Different names of C stay different:
/// one that is taken gets a `_`, and so does the same with any number of `_` after it.
fn identifier(name: &str) -> String {
    let name = name.replace('-', "_");
    let stem = name.trim_end_matches('_');
    let taken = ["any", "skip", "mode", "option", "eof", "gen", "Main"].contains(&stem);
    if taken || syn::parse_str::<syn::Ident>(stem).is_err() { name + "_" } else { name }
}

/// A regex as a raw byte string.
fn literal(regex: &str) -> String {
    let hashes = "#".repeat((0..).find(|&count| !regex.contains(&format!("\"{}", "#".repeat(count)))).unwrap_or(0));
    format!("br{hashes}\"{regex}\"{hashes}")
}

/// Translates definitions, patterns, start conditions, `BEGIN`, the state stack and `return TOKEN`.
/// Any other code of an action is kept as a comment, and reported. `name` is what diagnostics call the file.
///
/// ```
/// let import = lexgen_core::toolbox::import_flex("scanner.l", b"%%\n[0-9]+ return NUMBER;\n", Default::default())?;
/// assert!(import.spec.contains(r#"NUMBER = br"[0-9]+""#) && import.warnings.is_empty());
/// # Ok::<(), lexgen_core::Error>(())
/// ```
///
/// # Errors
/// If it is not a flex scanner, or if the result is past a limit.
pub fn import_flex(name: &str, bytes: &[u8], limits: Limits) -> Result<Import, Error> {
    if bytes.len() > limits.spec_size {
        let help = "raise the limit with `--limit spec_size=N`".to_owned();
        return Err(crate::files::refusal(
            "limit",
            format!("{name} is longer than {} bytes", limits.spec_size),
            Some(help),
        ));
    }
    // flex takes bytes as they are, so a file in a code page is read as Latin-1 and loses nothing.
    let (source, latin) = match crate::files::decode::source(name, bytes) {
        Ok(text) => (text, false),
        Err(_) => (bytes.iter().map(|&byte| char::from(byte)).collect::<String>().replace("\r\n", "\n"), true),
    };
    let mut warnings: Vec<Diagnostic> = Vec::new();
    let translated = sections::read(&source, latin, limits, &mut warnings)
        .and_then(|scanner| translate(&source, &scanner, limits, &mut warnings));
    let spec = translated.map_err(|errors| Error::faulty(name, &source, errors))?;
    Spec::from_bytes(&format!("{name} (translated)"), spec.as_bytes(), limits)?;
    warnings.sort_by_key(Diagnostic::start);
    warnings.dedup();
    Ok(Import { spec, warnings, source })
}

fn comment(out: &mut String, code: &str) {
    for line in code.lines().map(str::trim).filter(|line| !line.is_empty()) {
        _ = writeln!(out, "// {}", line.replace(char::is_control, " "));
    }
}

fn translate(
    source: &str,
    scanner: &Scanner,
    limits: Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String, Vec<Diagnostic>> {
    let mode = |index: usize| if index == 0 { "Main".to_owned() } else { identifier(&scanner.conditions[index].0) };
    let mut out = String::from(
        "// Translated from flex. Where flex would echo a byte that no rule matches, this gives an error.\noption utf8 = false;\n\n",
    );
    for (name, regex) in &scanner.used_definitions {
        _ = writeln!(out, "let {name} = {};", literal(regex));
    }
    out += if scanner.used_definitions.is_empty() { "" } else { "\n" };
    let pieces = trailing::untangle(scanner, limits, warnings).map_err(|error| vec![*error])?;
    let (mut eof, mut has_rules): (Option<String>, Vec<bool>) = (None, vec![false; scanner.conditions.len()]);
    for (rule, pieces) in scanner.rules.iter().zip(pieces) {
        let code = &source[rule.action.start..rule.action.end];
        let Effect { token, switch, mut problem } = action::read(code, &scanner.conditions);
        if rule.pattern.is_none() {
            let first = token.is_none()
                || *eof.get_or_insert_with(|| token.clone().unwrap_or_default()) == token.clone().unwrap_or_default();
            problem = problem
                .or((!first || switch.is_some()).then_some("only one token can be yielded at the end of the input"));
        }
        if let Some(problem) = problem {
            comment(&mut out, &format!("Not translated: {code}"));
            warnings.push(
                *warning(rule.action, problem).help("it is kept as a comment; write a callback for it if it matters"),
            );
        }
        for piece in pieces {
            piece.modes.iter().for_each(|&index| has_rules[index] = true);
            _ = write!(
                out,
                "{} {}, priority = {}",
                token.as_ref().map_or("skip".to_owned(), |token| format!("{token} =")),
                piece.pattern,
                piece.priority
            );
            out += &options(rule, scanner.caseless, switch, &mode);
            if piece.modes != [0] {
                _ = write!(
                    out,
                    ", mode({})",
                    piece.modes.iter().map(|&index| mode(index)).collect::<Vec<_>>().join(", ")
                );
            }
            out += ";\n";
        }
    }
    out.extend(eof.map(|token| format!("eof {token};\n")));
    for index in (0..has_rules.len()).filter(|&index| !has_rules[index]) {
        _ = writeln!(out, "skip any - any, mode({}), allow(matches_nothing); // A mode needs a rule.", mode(index));
    }
    Ok(out)
}

fn options(rule: &Rule, caseless: bool, switch: Option<Switch>, mode: &dyn Fn(usize) -> String) -> String {
    let tail = rule.pattern.as_ref().and_then(|pattern| pattern.tail.as_ref());
    let options = [
        tail.map(|tail| format!("followed_by({})", literal(tail))),
        caseless.then(|| "ignore(case)".to_owned()),
        switch.map(|switch| match switch {
            Switch::Begin(target) => format!("goto({})", mode(target)),
            Switch::Push(target) => format!("push({})", mode(target)),
            Switch::Pop => "pop".to_owned(),
        }),
    ];
    options.into_iter().flatten().map(|option| format!(", {option}")).collect()
}
