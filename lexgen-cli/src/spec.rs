//! The commands that work on specs.

use crate::args::{Check, Cli, Command, MessageFormat, TokenFormat};
use crate::io::{Failure, Outcome, deliver, diagnose, name_of, print, read, remark, text_or_bytes};
use clap::CommandFactory;
use lexgen_core::toolbox::{self, GraphOptions};
use lexgen_core::{Limits, Spec, quoted};
use serde_json::json;
use std::io::{Read, Write};
use std::path::Path;

fn load(path: &Path, enum_name: Option<&str>, limits: Limits) -> Result<Spec, Failure> {
    let (name, bytes) = (name_of(path), read(path, limits.spec_size + 1)?);
    Ok(match enum_name.filter(|_| !name.ends_with(".lex")) {
        Some(_) => Spec::from_rust(&name, &bytes, enum_name, limits)?,
        None => Spec::from_bytes(&name, &bytes, limits)?,
    })
}

pub fn dispatch(mut cli: Cli) -> Outcome {
    let mut limits = Limits::default();
    cli.limit.iter().try_for_each(|(name, value)| limits.set(name, *value)).map_err(Failure::Other)?;
    let enum_name = cli.enum_name.take();
    let load = |path: &Path| load(path, enum_name.as_deref(), limits);
    let Some(command) = cli.command.take() else {
        return generate(&cli, load(cli.spec.as_deref().unwrap_or(Path::new("-")))?);
    };
    match command {
        Command::Check(options) => Ok(check(&options, &load(&options.spec)?)),
        Command::Run { spec, file, format } => run(&load(&spec)?, file.as_deref().unwrap_or(Path::new("-")), format),
        Command::Explain(sample) => {
            print(&toolbox::explain(&load(&sample.spec)?, sample.text.as_encoded_bytes(), sample.mode.as_deref())?)
        }
        Command::Trace { sample, stage } => print(&toolbox::trace(
            &load(&sample.spec)?,
            sample.text.as_encoded_bytes(),
            stage.into(),
            sample.mode.as_deref(),
        )?),
        Command::Plan { spec, file } => {
            let spec = load(&spec)?;
            let sample = file.map(|file| read_input(&spec, &file)).transpose()?;
            print(&toolbox::plan(&spec, sample.as_deref())?)
        }
        Command::Graph { spec, picture, rule, mode } => {
            let mut options = GraphOptions::default();
            (options.stage, options.format, options.rule, options.mode) =
                (picture.stage.into(), picture.format.into(), rule, mode);
            print(&toolbox::graph(&load(&spec)?, &options)?)
        }
        Command::Report { spec, output } => deliver(&toolbox::report(&load(&spec)?)?, output.as_deref()),
        Command::Diff { old, new } => {
            let comparison = toolbox::diff(&load(&old)?, &load(&new)?)?;
            let is_settled = comparison.unlike_code.is_empty() && comparison.undecided.is_empty();
            print(&comparison.to_string()).map(|_| comparison.difference.is_none() && is_settled)
        }
        Command::Lang(lang) => lang.run(limits),
        Command::Import { file, deny_warnings, output } => {
            let import = import(&file, limits)?;
            diagnose(&name_of(&file), &import.source, &import.warnings, false);
            deliver(&import.spec, output.as_deref())?;
            let kind = if import.inexact == 0 { "note" } else { "warning" };
            remark(
                kind,
                &format!("rules that are exact: {}; rules that need a person: {}", import.exact, import.inexact),
            );
            Ok(import.warnings.is_empty() || !deny_warnings)
        }
        Command::Completions { shell } => {
            let mut script: Vec<u8> = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "lexgen", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    }
}

/// A `.g4` file is an ANTLR grammar, and what it imports is beside it. Any other file is a flex scanner.
fn import(file: &Path, limits: Limits) -> Result<toolbox::Import, Failure> {
    let (name, bytes) = (name_of(file), read(file, limits.spec_size + 1)?);
    if file.extension().is_none_or(|extension| extension != "g4") {
        return Ok(toolbox::import_flex(&name, &bytes, limits)?);
    }
    let open = |other: &str| {
        let mut bytes: Vec<u8> = Vec::new();
        std::fs::File::open(file.with_file_name(other))?.take(limits.spec_size as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    Ok(toolbox::import_antlr(&name, &bytes, open, limits)?)
}

fn generate(cli: &Cli, mut spec: Spec) -> Outcome {
    diagnose(spec.name(), spec.text(), spec.findings(), false);
    if let Some(backend) = cli.backend {
        spec = spec.backend(backend.into());
    }
    if let Some(optimization) = &cli.without {
        spec = spec.without(optimization);
    }
    let code = if cli.safe { spec.safe() } else { spec }.generate()?;
    let Some(path) = cli.output.as_deref() else { return print(&code) };
    if cli
        .spec
        .as_ref()
        .and_then(|spec| spec.canonicalize().ok())
        .is_some_and(|spec| path.canonicalize().is_ok_and(|path| path == spec))
    {
        return Err(Failure::Other(format!("{} is the spec itself, and would be overwritten", path.display())));
    }
    if !cli.check {
        return deliver(&code, Some(path));
    }
    // A checkout may have changed the line endings.
    let current = path.exists() && String::from_utf8_lossy(&read(path, usize::MAX)?).replace("\r\n", "\n") == code;
    if !current {
        remark("error", &format!("{} is out of date; run the same command without --check", path.display()));
    }
    Ok(current)
}

fn check(options: &Check, spec: &Spec) -> bool {
    let notes = if options.notes { toolbox::notes(spec) } else { Vec::new() };
    diagnose(
        spec.name(),
        spec.text(),
        &[spec.findings(), &notes].concat(),
        options.message_format == MessageFormat::Json,
    );
    spec.findings().is_empty() || !options.deny_warnings
}

/// The bytes of a file, as UTF-8 if the spec scans text.
fn read_input(spec: &Spec, path: &Path) -> Result<Vec<u8>, Failure> {
    let mut input = read(path, usize::MAX)?;
    if toolbox::scans_text(spec) {
        let decoded = lexgen_core::decode(&name_of(path), &input).map_err(Failure::Input)?;
        if let Some(encoding) = decoded.encoding {
            remark("note", &format!("the input is {encoding}; offsets count its text in UTF-8, without the mark"));
        }
        input = decoded.text.into_bytes();
    }
    Ok(input)
}

fn run(spec: &Spec, path: &Path, format: TokenFormat) -> Outcome {
    let input = read_input(spec, path)?;
    let mut tokens = toolbox::run(spec, &input)?;
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    let (mut before, mut has_told_open_mode) = ("[", false);
    let mut first_error: Option<String> = None;
    for token in tokens.by_ref() {
        let (kind, text) = (token.kind.as_deref().unwrap_or("error"), &input[token.span.clone()]);
        has_told_open_mode |=
            token.span.is_empty() && token.error.as_ref().is_some_and(|error| error.name == "Unclosed");
        let fields = token.fields.iter().map(|(name, span)| (name, span.clone().map(|span| &input[span])));
        if format == TokenFormat::Text {
            let fields: String = fields.filter_map(|(name, text)| Some(format!(" {name}={}", quoted(text?)))).collect();
            let note = match &token.error {
                Some(error) if toolbox::has_diagnostics(spec) => format!("  {}: {}", error.name, error.message),
                // Scripts read the lines for other specs, so those must not change.
                Some(error) => {
                    first_error.get_or_insert_with(|| {
                        format!("{}:{}, is {}: {}", token.line, token.column, error.name, error.message)
                    });
                    String::new()
                }
                None if token.callback => "  (callback not run)".to_owned(),
                None => String::new(),
            };
            writeln!(
                out,
                "{:<8} {kind:<12} {}{fields}{note}",
                format!("{}:{}", token.line, token.column),
                quoted(text)
            )?;
            continue;
        }
        let mut object = json!({
            "kind": kind, "error": token.kind.is_none(), "text": text_or_bytes(text), "start": token.span.start, "end": token.span.end,
            "line": token.line, "column": token.column, "mode": token.mode, "callback": token.callback,
        });
        if let Some(error) = &token.error {
            object["diagnostic"] = json!({
                "error": error.name, "message": error.message, "start": error.at.start, "end": error.at.end, "kind": error.kind,
            });
        }
        fields.for_each(|(name, text)| object["fields"][name] = text.map(text_or_bytes).into());
        write!(out, "{}\n{object}", std::mem::replace(&mut before, ","))?;
    }
    if format == TokenFormat::Json {
        writeln!(out, "{}]", if before == "[" { "[" } else { "\n" })?;
    }
    out.flush()?;
    if let Some(error) = first_error {
        remark("note", &format!("the first error, at {error}"));
    }
    let passed_over = tokens.callbacks_not_run();
    if !passed_over.is_empty() {
        remark(
            "note",
            &format!("the callbacks of {} were not run, so a compiled scanner may differ", passed_over.join(", ")),
        );
    }
    if let Some((mode, opened)) = tokens.open_mode().filter(|_| !has_told_open_mode) {
        let (line, column) = tokens.position(opened.start);
        remark("note", &format!("the input ends inside the mode {mode}, which was opened at {line}:{column}"));
    }
    Ok(true)
}
