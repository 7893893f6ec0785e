//! The way in for `.lex` files: the command line and build scripts.

pub(crate) mod decode;
mod error;
mod excerpt;
mod output;
pub(crate) mod parts;

pub use decode::{Decoded, decode};
pub use error::refusal;
pub use error::{Error, render, render_all};
pub use output::write_file;
pub use parts::{Part, Parts, part_at};

use crate::diagnostic::{Diagnostic, Span};
use crate::ids::ModeId;
use crate::interface::Inspect;
use crate::pipeline::{Compiled, compile};
use crate::plan::{Plan, Tuning};
use crate::spec::{self, Backend};
use lexgen_automata::limits::Limits;
use std::io::Read;
use std::path::Path;

/// A spec that has been read and turned into automata.
///
/// ```
/// # use lexgen_generator as lexgen_core;
/// let spec = lexgen_core::Spec::parse("tokens.lex", r#"skip " "; If = "if"; Name = r"[a-z]+";"#)?;
/// assert!(spec.findings().is_empty());
/// assert!(spec.generate()?.contains("pub enum Token"));
/// # Ok::<(), lexgen_core::Error>(())
/// ```
pub struct Spec {
    name: String,
    text: String,
    pub(crate) compiled: Compiled,
    tuning: Tuning,
}

impl Spec {
    /// Reads a spec from its text. `name` is what diagnostics call it.
    ///
    /// # Errors
    /// All that is wrong with it.
    pub fn parse(name: &str, text: &str) -> Result<Self, Error> {
        Self::from_bytes(name, text.as_bytes(), Limits::default())
    }

    /// Reads a `.lex` file, in UTF-8 or UTF-16.
    ///
    /// # Errors
    /// All that is wrong with it, or why it could not be read.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read_within(path, Limits::default())
    }

    /// Like [`Spec::read`], starting from other limits. Those that the spec sets go over them.
    ///
    /// # Errors
    /// All that is wrong with it, or why it could not be read.
    pub fn read_within(path: impl AsRef<Path>, limits: Limits) -> Result<Self, Error> {
        let path = path.as_ref();
        let mut bytes: Vec<u8> = Vec::new();
        let most = (limits.spec_size as u64).saturating_add(1);
        std::fs::File::open(path)
            .and_then(|file| file.take(most).read_to_end(&mut bytes))
            .map_err(|error| Error::io("read", path, error))?;
        Self::from_bytes(&path.display().to_string(), &bytes, limits)
    }

    /// Reads a spec from the bytes of a file. If `name` ends in `.rs` and they are no `.lex` file, they are read as
    /// [`Spec::from_rust`] does.
    ///
    /// # Errors
    /// All that is wrong with it.
    pub fn from_bytes(name: &str, bytes: &[u8], limits: Limits) -> Result<Self, Error> {
        let as_lex = Self::load(name, bytes, limits, |text| spec::file::read(Path::new(name), text, limits));
        if name.ends_with(".rs") { as_lex.or_else(|_| Self::from_rust(name, bytes, None, limits)) } else { as_lex }
    }

    /// Reads the enum with `#[derive(Lexer)]` in a Rust file. If there are several, `enum_name` picks one.
    ///
    /// # Errors
    /// All that is wrong with it, or that there is not exactly one such enum.
    pub fn from_rust(name: &str, bytes: &[u8], enum_name: Option<&str>, limits: Limits) -> Result<Self, Error> {
        Self::load(name, bytes, limits, |text| spec::rust_file::read(Path::new(name), text, enum_name, limits))
    }

    fn load(
        name: &str,
        bytes: &[u8],
        limits: Limits,
        read: impl Fn(&mut String) -> Result<(spec::Grammar, Vec<Diagnostic>), Vec<Diagnostic>>,
    ) -> Result<Self, Error> {
        if bytes.len() > limits.spec_size {
            let error = Diagnostic::error(
                "limit",
                Span::default(),
                format!("the spec is longer than {} bytes", limits.spec_size),
            )
            .help("raise the limit with `--limit spec_size=N`, or in a build script with `Spec::read_within`");
            return Err(Error::faulty(name, "", vec![*error]));
        }
        let mut text = decode::source(name, bytes)?;
        match read(&mut text).and_then(|(grammar, errors)| compile(&grammar, errors)) {
            Ok(compiled) => Ok(Self { name: name.to_owned(), text, compiled, tuning: Tuning::default() }),
            Err(errors) => Err(Error::faulty(name, &text, errors)),
        }
    }

    /// Picks the back end, whatever the spec says.
    #[must_use]
    pub fn backend(mut self, backend: Backend) -> Self {
        self.compiled.grammar.options.backend = backend;
        self
    }

    /// Generates no `unsafe` code, whatever the spec says.
    #[must_use]
    pub fn safe(mut self) -> Self {
        self.compiled.grammar.options.safe = true;
        self
    }

    /// Turns off one of `OPTIMIZATIONS`. For lexgen's own tests; not a stable interface.
    #[doc(hidden)]
    #[must_use]
    pub fn without(mut self, optimization: &str) -> Self {
        self.tuning.off.push(optimization.to_owned());
        self
    }

    /// What diagnostics call the spec.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text that spans refer to: decoded, and with `\n` for every line ending. Included files follow the spec's own text, and
    /// [`part_at`] tells them apart.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The files that it includes, and those that they do.
    pub fn included(&self) -> &[std::path::PathBuf] {
        &self.compiled.grammar.included
    }

    /// The warnings, in the order of their places.
    pub fn findings(&self) -> &[Diagnostic] {
        &self.compiled.findings
    }

    /// The scanner, as a formatted Rust file. The same spec always gives the same text.
    ///
    /// # Errors
    /// If its tables would be too large.
    pub fn generate(&self) -> Result<String, Error> {
        let header = &self.compiled.grammar.header;
        if self.compiled.grammar.options.logos.is_some()
            || header.parameters.arguments.iter().any(|it| header.lifetime != Some(it.to_string()))
            || self.compiled.grammar.variants.iter().any(|variant| variant.is_opaque)
        {
            let message = "only the derive itself can generate the scanner for this enum";
            return Err(self.faulty(vec![*Diagnostic::syntax(header.span, message)]));
        }
        let plan = self.plan()?;
        let grammar = &self.compiled.grammar;
        crate::emit::file::write(&self.compiled, &plan).map_err(|reason| {
            self.faulty(vec![*Diagnostic::syntax(
                grammar.header.span,
                format!("the scanner could not be formatted: {reason}"),
            )])
        })
    }

    /// Writes the scanner to `path`, all at once or not at all. A file that is up to date is not touched.
    ///
    /// # Errors
    /// Those of [`Spec::generate`], or why the file could not be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        write_file(path.as_ref(), &self.generate()?)
    }

    /// For a build script: writes the scanner to `file_name` in cargo's `OUT_DIR`, passes the
    /// warnings on to cargo, and tells it to run the script again when the spec's file changes, or another file that was
    /// read for the spec.
    ///
    /// # Errors
    /// Those of [`Spec::write`], or that there is no `OUT_DIR`.
    pub fn build(&self, file_name: &str) -> Result<(), Error> {
        if Path::new(&self.name).is_file() && !self.name.contains('\n') {
            println!("cargo:rerun-if-changed={}", self.name);
        }
        for path in self.compiled.grammar.tracked_files().filter(|path| !path.contains('\n')) {
            println!("cargo:rerun-if-changed={path}");
        }
        for line in
            render(&self.name, &self.text, self.findings(), false).lines().filter(|line| !line.trim().is_empty())
        {
            println!("cargo:warning={line}");
        }
        let folder = std::env::var_os("OUT_DIR").ok_or_else(|| {
            Error::io(
                "write",
                Path::new(file_name),
                std::io::Error::other("OUT_DIR is not set, as it is in a build script"),
            )
        })?;
        self.write(Path::new(&folder).join(file_name))
    }
}

impl Inspect for Spec {
    fn compiled(&self) -> &Compiled {
        &self.compiled
    }

    fn plan(&self) -> Result<Plan, Error> {
        self.compiled.plan(&self.tuning).map_err(|errors| self.faulty(errors))
    }

    fn starting_with(mut self, flags: u64, mode: Option<ModeId>) -> Self {
        self.compiled.grammar.set_first_flags(flags);
        self.compiled.first_mode = mode;
        self
    }

    fn for_flags(&self, flags: u64) -> Result<Self, Error> {
        let compiled = self.compiled.for_flags(flags).map_err(|errors| self.faulty(errors))?;
        Ok(Self { name: self.name.clone(), text: self.text.clone(), compiled, tuning: self.tuning.clone() })
    }

    fn faulty(&self, errors: Vec<Diagnostic>) -> Error {
        Error::faulty(&self.name, &self.text, errors)
    }
}

impl std::fmt::Debug for Spec {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Spec").field("name", &self.name).finish_non_exhaustive()
    }
}

/// As much of a spec as can be read, whatever errors it has, and the text that its spans refer to. An editor needs that while
/// the user types.
pub fn read_grammar(
    name: &str,
    text: &str,
    enum_name: Option<&str>,
    limits: Limits,
) -> Option<(spec::Grammar, String)> {
    let (path, mut text) = (Path::new(name), decode::source(name, text.as_bytes()).ok()?);
    let read = match name.ends_with(".rs") {
        true => spec::rust_file::read(path, &text, enum_name, limits),
        false => spec::file::read(path, &mut text, limits),
    };
    Some((read.ok()?.0, text))
}

/// All that a build script needs: generates the scanner for the spec at `path` into cargo's
/// `OUT_DIR`, under the same name with `.rs` for `.lex`.
///
/// ```no_run
/// # use lexgen_generator as lexgen_core;
/// fn main() -> Result<(), lexgen_core::Error> {
///     lexgen_core::build("src/tokens.lex")
/// }
/// ```
///
/// The crate then has `include!(concat!(env!("OUT_DIR"), "/tokens.rs"));`.
///
/// # Errors
/// Those of [`Spec::read`] and [`Spec::build`].
#[allow(clippy::needless_doctest_main)]
pub fn build(path: impl AsRef<Path>) -> Result<(), Error> {
    let path = path.as_ref();
    Spec::read(path)?.build(&path.with_extension("rs").file_name().unwrap_or_default().to_string_lossy())
}
