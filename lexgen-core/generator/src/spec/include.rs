//! `include`: finding and reading the file, and what a derive takes from it.

use super::builder::Builder;
use super::context::is_allow;
use super::cursor::{Cursor, Places};
use super::escapes::is_escapes;
use super::scope::for_any_edition;
use super::{MAIN, plain};
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::ids::ModeId;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use std::collections::BTreeSet;
use std::io::Read;
use std::path::{Path, PathBuf};

/// The files that a spec has included so far.
pub(crate) struct Includes {
    /// By their true paths, in the order in which they were read.
    pub(crate) paths: Vec<PathBuf>,
    /// The same files, and the spec itself.
    seen: BTreeSet<PathBuf>,
    bytes_left: usize,
}

/// Gives the file for a path as it is written, or the reason why that cannot be told.
pub(super) type Find<'a> = &'a dyn Fn(&str) -> Result<PathBuf, String>;

/// A file that is included for the first time.
pub(super) struct Included {
    pub(super) path: PathBuf,
    pub(super) bytes: Vec<u8>,
}

impl Includes {
    pub(crate) fn new(own: Option<&Path>, bytes_left: usize) -> Self {
        Self {
            paths: Vec::new(),
            seen: own.and_then(|path| path.canonicalize().ok()).into_iter().collect(),
            bytes_left,
        }
    }

    /// Reads the path at the cursor, and the file that `find` gives for it, unless that has been read before.
    pub(super) fn read(&mut self, cursor: &mut Cursor, find: Find) -> Fallible<Option<Included>> {
        let (written, span) = (String::from_utf8_lossy(&cursor.string()?.0.bytes).into_owned(), cursor.last_span());
        let path = find(&written).map_err(|reason| {
            Diagnostic::error("include", span, format!("cannot tell which file {written:?} is: {reason}"))
                .help("save all files, and give a path that has only one meaning in the package, such as one that starts with `src/`")
        })?;
        let refuse =
            |reason: String| Diagnostic::error("include", span, format!("cannot include {}: {reason}", path.display()));
        let true_path = path.canonicalize().map_err(|error| refuse(error.to_string()))?;
        if self.seen.contains(&true_path) {
            return Ok(None);
        }
        if !true_path.is_file() {
            return Err(refuse("it is not a file".to_owned()));
        }
        let mut bytes: Vec<u8> = Vec::new();
        let read =
            std::fs::File::open(&path).and_then(|file| file.take(self.bytes_left as u64 + 1).read_to_end(&mut bytes));
        read.map_err(|error| refuse(error.to_string()))?;
        let too_long = || refuse("the spec would be longer than the limit `spec_size`".to_owned());
        self.bytes_left = self.bytes_left.checked_sub(bytes.len()).ok_or_else(too_long)?;
        self.seen.insert(true_path.clone());
        self.paths.push(true_path);
        Ok(Some(Included { path, bytes }))
    }

    /// The statements of the file that a derive names at the cursor, with those of the files that it includes.
    pub(super) fn for_derive(&mut self, cursor: &mut Cursor, find: Find) -> Fallible<TokenStream> {
        let (mut open, mut all) = (Vec::from_iter(self.open_for_derive(cursor, find)?), Vec::<TokenTree>::new());
        while let Some((path, inner)) = open.last_mut() {
            let Some(token) = inner.peek(0).cloned() else {
                open.pop();
                continue;
            };
            let is_include = is_include(inner);
            inner.at += 1;
            if is_include {
                let file = self.open_for_derive(inner, &beside(path))?;
                open.extend(file);
            } else {
                all.push(token);
            }
        }
        Ok(all.into_iter().collect())
    }

    /// The path and the tokens of the file that is named at the cursor, unless that has been read before.
    ///
    /// A macro can point only at its own input, so all tokens get the place of that name.
    fn open_for_derive<'a>(&mut self, cursor: &mut Cursor<'a>, find: Find) -> Fallible<Option<(PathBuf, Cursor<'a>)>> {
        let place = cursor.peek(0).map_or_else(proc_macro2::Span::call_site, TokenTree::span);
        let Some(Included { path, bytes }) = self.read(cursor, find)? else { return Ok(None) };
        let span = cursor.last_span();
        let text = String::from_utf8(bytes).ok().map(|text| text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n"));
        let tokens: TokenStream = text.and_then(|text| for_any_edition(&text).parse().ok()).ok_or_else(|| {
            Diagnostic::error("include", span, format!("{} is not a spec in UTF-8", path.display()))
                .help("`lexgen check` on that file tells what is wrong")
        })?;
        Ok(Some((path, Cursor::new(cursor.places, placed(tokens, place), span))))
    }
}

pub(super) fn is_include(cursor: &Cursor) -> bool {
    cursor.word(0).is_some_and(|word| word == "include")
        && matches!(cursor.peek(1), Some(TokenTree::Literal(_)))
        && cursor.starts_statement()
}

pub(crate) fn folder_of(path: &Path) -> PathBuf {
    path.parent().unwrap_or(Path::new("")).to_owned()
}

/// Finds the files that the `.lex` file at `path` includes.
pub(super) fn beside(path: &Path) -> impl Fn(&str) -> Result<PathBuf, String> + use<> {
    let folder = folder_of(path);
    move |written| Ok(folder.join(written))
}

fn placed(tokens: TokenStream, place: proc_macro2::Span) -> TokenStream {
    let put = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), placed(group.stream(), place)).into();
        }
        token.set_span(place);
        token
    };
    tokens.into_iter().map(put).collect()
}

impl Builder {
    /// Takes an included file's patterns, escapes, flags, skips, sets and modes, and its rules for the variants that the enum has.
    pub(super) fn take_included(&mut self, tokens: TokenStream, places: &Places, modes: Option<&[ModeId]>) {
        let mut cursor = Cursor::new(places, tokens, Span::default());
        while !cursor.is_done() {
            let is_block = cursor.word(0).is_some_and(|word| word == "mode") || is_escapes(&cursor);
            let outcome =
                if is_block { self.included_block(&mut cursor) } else { self.included_statement(&mut cursor, modes) };
            let is_whole = is_block && outcome.is_ok();
            self.report(
                outcome.map_err(|error| error.help("this is in the included file; `lexgen check` on it shows where")),
            );
            while !is_whole && !cursor.is_done() && !cursor.eat(';') {
                cursor.at += 1;
            }
            cursor.skip_attributes();
        }
    }

    fn included_block(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        if cursor.ident("a block")?.0 == "escapes" {
            return self.escapes(cursor);
        }
        let modes = cursor.separated(|cursor| self.mode(cursor))?;
        self.parents(cursor, &modes)?;
        let mut inner = cursor.enter(Delimiter::Brace, "`{`")?;
        if !inner.is_done() {
            self.take_included(inner.take_until("a rule", |_| false)?, cursor.places, Some(&modes));
        }
        Ok(())
    }

    fn included_statement(&mut self, cursor: &mut Cursor, modes: Option<&[ModeId]>) -> Fallible<()> {
        cursor.skip_attributes();
        let (here, span) = (modes.unwrap_or(&[MAIN]), cursor.span());
        let Some(word) = cursor.word(0) else { return Ok(()) };
        let is_keyword = cursor.word(1).is_some() || word == "skip";
        if word == "otherwise" && is_keyword {
            return self.otherwise(cursor, here);
        }
        if is_allow(cursor) {
            return self.allow_unused(cursor, here);
        }
        let (name, _) = cursor.ident("a statement")?;
        let variant = |builder: &Self, name: &str| builder.variants.get(name).map(|known| known.0);
        match (word.as_str(), is_keyword, variant(self, &plain(&name))) {
            ("let", true, _) => self.named(cursor, |builder, cursor, subject| builder.pattern(cursor, subject))?,
            ("skip", ..) => {
                self.pattern(cursor, "the rule `skip`").and_then(|it| self.rule(cursor, None, span, it, here))?
            }
            ("error", true, _) => self.error_rule(cursor, here)?,
            ("tokens", true, _) => self.token_set(cursor)?,
            ("flags", true, _) => self.flags(cursor)?,
            ("trivia", true, _) => self.trivia(cursor)?,
            ("eof", true, _) => match variant(self, &plain(&cursor.ident("the name of a token")?.0)) {
                Some(variant) => self.eof_statement(cursor, variant, span, modes)?,
                None => return Ok(()),
            },
            (_, false, Some(variant)) => {
                // The enum says what the variant holds.
                cursor.at += usize::from(!cursor.is_punct(0, '='));
                let pattern = cursor.expect('=').and_then(|()| self.pattern(cursor, &format!("the rule `{name}`")))?;
                self.rule(cursor, Some(variant), span, pattern, here)?;
            }
            ("token", true, _) | (_, false, None) => {
                self.left_out.push(cursor.word(0).filter(|_| is_keyword).unwrap_or_else(|| plain(&name)));
                return Ok(());
            }
            _ => return Ok(()),
        }
        if cursor.is_punct(0, ';') { Ok(()) } else { Err(cursor.expected("`;`")) }
    }
}
