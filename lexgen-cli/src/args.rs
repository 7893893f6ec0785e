//! The command line, as clap reads it.

use crate::choices::{Backend, Picture, Stage};
use crate::lang::Lang;
use clap::error::ContextKind;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use lexgen_core::Limits;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// Commands whose names a spec may have too.
const SHARED_NAMES: [&str; 4] = ["highlight", "export", "lsp", "test"];

/// Generates fast Rust scanners from token rules, and explains them.
#[derive(Parser)]
#[command(
    name = "lexgen",
    version,
    arg_required_else_help = true,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true
)]
#[command(after_help = "\
Examples:
  lexgen tokens.lex > lexer.rs           generate a scanner
  lexgen run tokens.lex input.txt        see the tokens of a file
  lexgen explain tokens.lex 'iffy 1.e'   see why a rule won
  lexgen check src/token.rs              check the rules of a derive
  lexgen lang equiv 'a(ba)*' '(ab)*a'    compare two regexes

Exit status: 0 for success or \"yes\", 1 for a faulty spec or \"no\", 2 for wrong usage or I/O.")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// The spec to generate a scanner from, or - for standard input
    #[arg(required = true)]
    pub spec: Option<PathBuf>,
    /// Write to FILE, all at once, and leave it untouched if it is up to date
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Direct code (the default), or compressed tables
    #[arg(long)]
    pub backend: Option<Backend>,
    /// Generate no unsafe code
    #[arg(long)]
    pub safe: bool,
    /// Turn an optimization off. For lexgen's own benchmarks; not a stable interface
    #[arg(long, hide = true, value_parser = lexgen_core::OPTIMIZATIONS)]
    pub without: Option<String>,
    /// Write nothing, and fail if FILE is out of date
    #[arg(long, requires = "output")]
    pub check: bool,
    /// Raise a limit: spec_size, nesting, repeat, nfa_size, states or mode_depth
    #[arg(long, value_name = "NAME=N", global = true, value_parser = limit)]
    pub limit: Vec<(String, usize)>,
    /// Where a spec is a Rust file: which of its enums with #[derive(Lexer)] to read
    #[arg(long = "enum", value_name = "NAME", global = true)]
    pub enum_name: Option<String>,
}

/// Reads the arguments, or exits with a message.
pub fn parse() -> Cli {
    // A misspelt command would pass for the name of a spec. Where there can be no spec, clap says which command is near.
    if let Some(word) = std::env::args_os().nth(1).filter(|word| !Path::new(word).exists()) {
        let commands = clap::Command::new("lexgen").subcommands(Cli::command().get_subcommands().cloned());
        if let Err(error) = commands.try_get_matches_from([OsString::from("lexgen"), word.clone()]) {
            if error.get(ContextKind::SuggestedSubcommand).is_some() && Path::new(&word).extension().is_none() {
                error.exit();
            }
        }
    }
    spec_named_like_a_command().unwrap_or_else(Cli::parse)
}

/// A spec may be a file called `test`, and `lexgen test -o lexer.rs` must still generate its scanner. So if such a file exists,
/// and the other arguments suit generating, the word is taken for the file and not for the command.
fn spec_named_like_a_command() -> Option<Cli> {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    let name =
        words.get_mut(1).filter(|word| SHARED_NAMES.iter().any(|name| word == name) && Path::new(word).is_file())?;
    let spec = std::mem::replace(name, Path::new(".").join(&*name).into());
    Cli::try_parse_from(words).ok().map(|cli| Cli { spec: Some(spec.into()), ..cli })
}

fn limit(text: &str) -> Result<(String, usize), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=N, such as states=500000")?;
    let value: usize = value.replace('_', "").parse().map_err(|_| format!("`{value}` is not a number"))?;
    Limits::default().set(name, value).map(|()| (name.to_owned(), value))
}

fn flag(text: &str) -> Result<(String, bool), String> {
    let (name, value) = text.split_once('=').unwrap_or((text, "true"));
    Ok((name.to_owned(), value.parse().map_err(|_| format!("expected `true` or `false`, found `{value}`"))?))
}

#[derive(Subcommand)]
pub enum Command {
    /// Report errors and warnings, with example texts
    #[command(
        after_help = "Examples:\n  lexgen check tokens.lex --deny-warnings\n  lexgen check tokens.lex --notes --message-format json"
    )]
    Check(Check),
    /// Print the tokens of a file, without compiling anything
    #[command(
        after_help = "Examples:\n  lexgen run tokens.lex main.c\n  echo 'x = 1' | lexgen run tokens.lex --format json"
    )]
    Run {
        /// The spec
        spec: PathBuf,
        /// The input; standard input if left out
        file: Option<PathBuf>,
        /// A line for each token, or a JSON array
        #[arg(long, default_value = "text")]
        format: TokenFormat,
        #[command(flatten)]
        start: Start,
    },
    /// Tell which rules matched how far, and why the winner won
    #[command(after_help = "Example:\n  lexgen explain tokens.lex 'iffy 1.e'")]
    Explain(Sample),
    /// Follow a scan state by state
    #[command(after_help = "Example:\n  lexgen trace tokens.lex 'if x' --stage nfa")]
    Trace {
        #[command(flatten)]
        sample: Sample,
        /// The automaton to follow
        #[arg(long, default_value = "min")]
        stage: Stage,
    },
    /// Tell how each mode is scanned, and which rules leave the fast path
    #[command(after_help = "Examples:\n  lexgen plan tokens.lex\n  lexgen plan tokens.lex main.c")]
    Plan {
        /// The spec
        spec: PathBuf,
        /// A sample file, for the share of its tokens on each path
        file: Option<PathBuf>,
        #[command(flatten)]
        start: Start,
    },
    /// Draw an automaton, with the sizes at every stage
    #[command(
        after_help = "Examples:\n  lexgen graph tokens.lex | dot -Tsvg > dfa.svg\n  lexgen graph tokens.lex --rule Number --stage dfa --format table"
    )]
    Graph {
        /// The spec
        spec: PathBuf,
        #[command(flatten)]
        picture: Picture,
        /// Only the rules of this name
        #[arg(long)]
        rule: Option<String>,
        /// Only this mode
        #[arg(long)]
        mode: Option<String>,
        #[command(flatten)]
        flags: Flags,
    },
    /// Write one HTML page with diagrams, findings and a box to try the rules in
    #[command(after_help = "Example:\n  lexgen report tokens.lex -o tokens.html")]
    Report {
        /// The spec
        spec: PathBuf,
        /// Write to FILE instead of standard output
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
        #[command(flatten)]
        flags: Flags,
    },
    /// Find a shortest text that two specs tokenize differently
    #[command(after_help = "Example:\n  git show HEAD:tokens.lex | lexgen diff - tokens.lex")]
    Diff {
        /// The spec before a change
        old: PathBuf,
        /// The spec after it
        new: PathBuf,
    },
    /// Print a file in colour
    #[command(
        after_help = "Examples:\n  lexgen highlight tokens.lex main.c | less -R\n  lexgen highlight tokens.lex main.c --format html > main.html"
    )]
    Highlight {
        /// The spec
        spec: PathBuf,
        /// The input; standard input if left out
        file: Option<PathBuf>,
        /// For a terminal, or one HTML page
        #[arg(long, default_value = "ansi")]
        format: Colours,
        #[command(flatten)]
        start: Start,
    },
    /// Write the rules in the format of another tool
    #[command(subcommand)]
    Export(Export),
    /// Run a language server on standard input and output
    #[command(
        after_help = "Examples:\n  lexgen lsp               for .lex files\n  lexgen lsp tokens.lex    for the language of tokens.lex"
    )]
    Lsp {
        /// The spec of the language; if left out, the server is for specs themselves
        spec: Option<PathBuf>,
        /// Has no effect. Some editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
        #[command(flatten)]
        start: Start,
    },
    /// Hold each file in a folder to the tokens in FILE.tokens beside it
    #[command(
        after_help = "Examples:\n  lexgen test tokens.lex samples --update\n  lexgen test tokens.lex samples --coverage"
    )]
    Test(Test),
    /// Work on single regular languages
    Lang(Lang),
    /// Translate a flex scanner or an ANTLR 4 grammar into a spec
    #[command(after_help = "Example:\n  lexgen import scanner.l -o tokens.lex")]
    Import {
        /// The flex file, or a grammar whose name ends in .g4
        file: PathBuf,
        /// Fail if any rule needs a person
        #[arg(long)]
        deny_warnings: bool,
        /// Write to FILE instead of standard output
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Print completions for a shell
    #[command(after_help = "Example:\n  source <(lexgen completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    /// How the scans of this command start. A mode that the command passes on itself is left out.
    pub fn start(&self) -> Start {
        match self {
            Self::Run { start, .. }
            | Self::Plan { start, .. }
            | Self::Highlight { start, .. }
            | Self::Lsp { start, .. }
            | Self::Test(Test { start, .. }) => start.clone(),
            Self::Explain(Sample { start: Start { flags, .. }, .. })
            | Self::Trace { sample: Sample { start: Start { flags, .. }, .. }, .. }
            | Self::Graph { flags, .. }
            | Self::Report { flags, .. }
            | Self::Export(Export::Textmate(TextMate { flags, .. })) => Start { flags: flags.clone(), mode: None },
            Self::Check(_) | Self::Diff { .. } | Self::Lang(_) | Self::Import { .. } | Self::Completions { .. } => {
                Start::default()
            }
        }
    }
}

#[derive(Args)]
pub struct Check {
    /// The spec
    pub spec: PathBuf,
    /// Fail if there is a warning
    #[arg(long)]
    pub deny_warnings: bool,
    /// Also tell which characters start no token, which rules can back up without bound, which groups are unused, and
    /// which strings and comments are no error if they are not closed
    #[arg(long)]
    pub notes: bool,
    /// For people, or one JSON object on each line; both go to standard error
    #[arg(long, default_value = "human")]
    pub message_format: MessageFormat,
}

#[derive(Subcommand)]
pub enum Export {
    /// A TextMate grammar, with notes on the rules that it only approximates
    #[command(after_help = "Example:\n  lexgen export textmate tokens.lex --language mini -o mini.tmLanguage.json")]
    Textmate(TextMate),
}

#[derive(Args)]
pub struct TextMate {
    /// The spec
    pub spec: PathBuf,
    /// The language, for the scope source.NAME; that of the spec's file if left out
    #[arg(long, value_name = "NAME", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub language: Option<String>,
    /// Write to FILE instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Args)]
pub struct Test {
    /// The spec
    pub spec: PathBuf,
    /// The folder of the files, and of further folders
    pub folder: PathBuf,
    /// Write each FILE.tokens that is missing or differs
    #[arg(long)]
    pub update: bool,
    /// Name the rules and modes that no file reaches, each with an example text
    #[arg(long)]
    pub coverage: bool,
    #[command(flatten)]
    pub start: Start,
}

#[derive(Args)]
pub struct Sample {
    /// The spec
    pub spec: PathBuf,
    /// The text to scan
    #[arg(allow_hyphen_values = true)]
    pub text: OsString,
    #[command(flatten)]
    pub start: Start,
}

#[derive(Args, Clone, Default)]
pub struct Flags {
    /// Turn one of the spec's flags on, or off with NAME=false
    #[arg(long = "flag", value_name = "NAME", value_parser = flag)]
    pub changed: Vec<(String, bool)>,
}

/// How a scan starts.
#[derive(Args, Clone, Default)]
pub struct Start {
    #[command(flatten)]
    pub flags: Flags,
    /// Start in this mode
    #[arg(long)]
    pub mode: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    Human,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Colours {
    #[value(alias = "terminal")]
    Ansi,
    Html,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TokenFormat {
    Text,
    Json,
}
