//! The commands that work on specs.

use crate::args::{Check, Cli, Colours, Command, Export, MessageFormat, Start, TextMate, TokenFormat};
use crate::io::{
    Failure, Outcome, deliver, diagnose, json_text, list, name_of, print, read, refuses_colour, remark, text_or_bytes,
};
use clap::CommandFactory;
use lexgen_core::toolbox::{self, GraphOptions, Medium};
use lexgen_core::{Error, Limits, Spec, quoted};
use serde_json::json;
use std::io::{Read, Write};
use std::path::Path;

/// How specs are read, by the options of the command.
pub struct Reader {
    pub enum_name: Option<String>,
    pub limits: Limits,
    pub start: Start,
}

impl Reader {
    pub fn parse(&self, name: &str, bytes: &[u8]) -> Result<Spec, Error> {
        let spec = match self.enum_name.as_deref().filter(|_| !name.ends_with(".lex")) {
            enum_name @ Some(_) => Spec::from_rust(name, bytes, enum_name, self.limits),
            None => Spec::from_bytes(name, bytes, self.limits),
        };
        toolbox::starting_with(spec?, &self.start.flags.changed, self.start.mode.as_deref())
    }

    fn load(&self, path: &Path) -> Result<Spec, Failure> {
        Ok(self.parse(&name_of(path), &read(path, self.limits.spec_size + 1)?)?)
    }
}

pub fn dispatch(mut cli: Cli) -> Outcome {
    let mut limits = Limits::default();
    cli.limit.iter().try_for_each(|(name, value)| limits.set(name, *value)).map_err(Failure::Other)?;
    let start = cli.command.as_ref().map(Command::start).unwrap_or_default();
    let reader = Reader { enum_name: cli.enum_name.take(), limits, start };
    let load = |path: &Path| reader.load(path);
    let Some(command) = cli.command.take() else {
        return generate(&cli, load(cli.spec.as_deref().unwrap_or(Path::new("-")))?);
    };
    match command {
        Command::Check(options) => Ok(check(&options, &load(&options.spec)?)),
        Command::Run { spec, file, format, .. } => {
            run(&load(&spec)?, file.as_deref().unwrap_or(Path::new("-")), format)
        }
        Command::Explain(sample) => print(&toolbox::explain(
            &load(&sample.spec)?,
            sample.text.as_encoded_bytes(),
            sample.start.mode.as_deref(),
        )?),
        Command::Trace { sample, stage } => print(&toolbox::trace(
            &load(&sample.spec)?,
            sample.text.as_encoded_bytes(),
            stage.into(),
            sample.start.mode.as_deref(),
        )?),
        Command::Plan { spec, file, .. } => {
            let spec = load(&spec)?;
            let sample = file.map(|file| read_input(&spec, &file)).transpose()?;
            print(&toolbox::plan(&spec, sample.as_deref())?)
        }
        Command::Graph { spec, picture, rule, mode, .. } => {
            let mut options = GraphOptions::default();
            (options.stage, options.format, options.rule, options.mode) =
                (picture.stage.into(), picture.format.into(), rule, mode);
            print(&toolbox::graph(&load(&spec)?, &options)?)
        }
        Command::Report { spec, output, .. } => deliver(&toolbox::report(&load(&spec)?)?, output.as_deref()),
        Command::Diff { old, new } => {
            let comparison = toolbox::diff(&load(&old)?, &load(&new)?)?;
            let is_settled = comparison.unlike_code.is_empty() && comparison.undecided.is_empty();
            print(&comparison.to_string()).map(|_| comparison.difference.is_none() && is_settled)
        }
        Command::Highlight { spec, file, format, .. } => {
            let file = file.unwrap_or_else(|| "-".into());
            if spec == file && file == Path::new("-") {
                return Err(Failure::Other("the spec and the input cannot both be standard input".to_owned()));
            }
            highlight(&load(&spec)?, &file, format)
        }
        Command::Export(Export::Textmate(options)) => export_textmate(&load(&options.spec)?, &options),
        Command::Lsp { spec: None, start, .. } if start.mode.is_some() || !start.flags.changed.is_empty() => {
            Err(Failure::Other("--flag and --mode need the spec of a language".to_owned()))
        }
        Command::Lsp { spec, .. } => crate::lsp::serve(spec.as_deref(), &reader),
        Command::Test(options) => crate::expected::test(&load(&options.spec)?, &options),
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
    if file.extension().is_none_or(|extension| !extension.eq_ignore_ascii_case("g4")) {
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
    cli.spec.iter().try_for_each(|spec| spare_the_spec(spec, path))?;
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

/// The bytes of a file, as UTF-8 if the spec scans text, and the encoding that they had if that was another.
pub fn decode_input(spec: &Spec, path: &Path) -> Result<(Vec<u8>, Option<&'static str>), Failure> {
    let input = read(path, usize::MAX)?;
    if !toolbox::scans_text(spec) {
        return Ok((input, None));
    }
    let decoded = lexgen_core::decode(&name_of(path), &input).map_err(Failure::Input)?;
    Ok((decoded.text.into_bytes(), decoded.encoding))
}

/// The same, for a command that gives offsets.
fn read_input(spec: &Spec, path: &Path) -> Result<Vec<u8>, Failure> {
    let (input, encoding) = decode_input(spec, path)?;
    if let Some(encoding) = encoding {
        remark("note", &format!("the input is {encoding}; offsets count its text in UTF-8, without the mark"));
    }
    if minds_the_mark(spec, &input, encoding)? {
        remark_on_the_mark(path);
    }
    Ok(input)
}

/// Whether a byte order mark has been dropped from `input`, with which a compiled scanner would have started otherwise.
pub fn minds_the_mark(spec: &Spec, input: &[u8], encoding: Option<&str>) -> Result<bool, Failure> {
    const MARK: &[u8] = "\u{FEFF}".as_bytes();
    if !encoding.is_some_and(|name| name.starts_with("UTF-8")) {
        return Ok(false);
    }
    let first = |input: &[u8], shift: usize| -> Result<_, Failure> {
        Ok(toolbox::run(spec, input)?.next().map(|token| (token.kind, token.span.start + shift)))
    };
    Ok(first(input, MARK.len())? != first(&[MARK, input].concat(), 0)?)
}

pub fn remark_on_the_mark(path: &Path) {
    let name = name_of(path);
    remark(
        "warning",
        &format!("the byte order mark of {name} was dropped here, but a compiled scanner does not pass over it"),
    );
    remark("help", "add `option bom = skip;` to the spec");
}

/// A token as `run` and `test` list it: its kind, its text, each of its groups that has taken part, and its value.
pub fn token_text(token: &toolbox::Token, input: &[u8]) -> String {
    let fields =
        token.fields.iter().filter_map(|(name, span)| Some(format!(" {name}={}", quoted(&input[span.clone()?]))));
    let (kind, text) = (token.kind.as_deref().unwrap_or("error"), quoted(&input[token.span.clone()]));
    let value = token.value.as_ref().map(|value| format!(" = {value}"));
    format!("{kind:<12} {text}{}", fields.chain(value).collect::<String>())
}

/// Tells that the callbacks of these rules were not run, if there are any.
pub fn remark_on_callbacks(rules: &[String]) {
    if !rules.is_empty() {
        remark(
            "note",
            &format!("the callbacks of {} were not run, so a compiled scanner may differ", rules.join(", ")),
        );
    }
}

fn highlight(spec: &Spec, path: &Path, format: Colours) -> Outcome {
    let medium = match format {
        Colours::Html => Medium::Html,
        Colours::Ansi if refuses_colour() => Medium::PlainTerminal,
        Colours::Ansi => Medium::Terminal,
    };
    print(&toolbox::highlight(spec, &name_of(path), &decode_input(spec, path)?.0, medium)?)
}

fn export_textmate(spec: &Spec, options: &TextMate) -> Outcome {
    let stem =
        options.spec.file_stem().filter(|stem| *stem != "-").map_or("tokens".into(), |stem| stem.to_string_lossy());
    let export = toolbox::export_textmate(spec, options.language.as_deref().unwrap_or(&stem))?;
    if let Some(output) = &options.output {
        spare_the_spec(&options.spec, output)?;
    }
    list(spec, &export.approximations);
    deliver(&export.grammar, options.output.as_deref())
}

fn spare_the_spec(spec: &Path, output: &Path) -> Result<(), Failure> {
    if spec.canonicalize().is_ok_and(|spec| output.canonicalize().is_ok_and(|output| output == spec)) {
        return Err(Failure::Other(format!("{} is the spec itself, and would be overwritten", output.display())));
    }
    Ok(())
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
        if format == TokenFormat::Text {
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
            writeln!(out, "{:<8} {}{note}", format!("{}:{}", token.line, token.column), token_text(&token, &input))?;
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
        if let Some(value) = &token.value {
            object["value"] = json!(value);
        }
        for (name, span) in &token.fields {
            object["fields"][name] = span.clone().map(|span| text_or_bytes(&input[span])).into();
        }
        write!(out, "{}\n{}", std::mem::replace(&mut before, ","), json_text(&object))?;
    }
    if format == TokenFormat::Json {
        writeln!(out, "{}]", if before == "[" { "[" } else { "\n" })?;
    }
    out.flush()?;
    if let Some(error) = first_error {
        remark("note", &format!("the first error, at {error}"));
    }
    remark_on_callbacks(&tokens.callbacks_not_run());
    if let Some((mode, opened)) = tokens.open_mode().filter(|_| !has_told_open_mode) {
        let (line, column) = tokens.position(opened.start);
        remark("note", &format!("the input ends inside the mode {mode}, which was opened at {line}:{column}"));
    }
    Ok(true)
}
