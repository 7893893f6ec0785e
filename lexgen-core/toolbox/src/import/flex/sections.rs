//! The layout of a flex file: definitions, `%%`, and rules with their actions.

use super::c::skip_code;
use super::give_back::GivenBack;
use super::pattern::{Parsed, Translator};
use super::warning;
use lexgen_automata::limits::Limits;
use lexgen_generator::Diagnostic;
use lexgen_generator::interface::text::{Fallible, Span};

#[derive(Default)]
pub(super) struct Scanner<'a> {
    /// The start conditions, `INITIAL` first, and whether each is exclusive.
    pub(super) conditions: Vec<(String, bool)>,
    pub(super) caseless: bool,
    /// Names and regexes, each after those that it uses.
    pub(super) used_definitions: Vec<(String, String)>,
    pub(super) rules: Vec<Rule<'a>>,
    /// The comments among the definitions: those that stand alone, and those of a name.
    pub(super) comments: Vec<&'a str>,
    pub(super) definition_comments: Vec<(&'a str, &'a str)>,
    /// All its C.
    pub(super) code: Vec<&'a str>,
    /// The C before the first rule.
    pub(super) prologue: Vec<Span>,
}

impl Scanner<'_> {
    /// For each start condition, the indexes of its rules.
    pub(super) fn rules_by_mode(&self) -> Vec<Vec<usize>> {
        let mut by_mode: Vec<Vec<usize>> = vec![Vec::new(); self.conditions.len()];
        for (index, rule) in self.rules.iter().enumerate() {
            rule.conditions.iter().for_each(|&mode| by_mode[mode].push(index));
        }
        by_mode.iter_mut().for_each(Vec::dedup);
        by_mode
    }
}

pub(super) struct Rule<'a> {
    pub(super) comments: Vec<&'a str>,
    pub(super) span: Span,
    /// `None` for `<<EOF>>`.
    pub(super) pattern: Option<Parsed>,
    pub(super) conditions: Vec<usize>,
    pub(super) action: Span,
    pub(super) given_back: GivenBack,
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    scanner: Scanner<'a>,
    /// The comments that wait for what they are about.
    comments: Vec<&'a str>,
    has_rules: bool,
    translator: Translator<'a>,
    warnings: Vec<Diagnostic>,
}

pub(super) fn read<'a>(
    text: &'a str,
    latin: bool,
    limits: Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Scanner<'a>, Vec<Diagnostic>> {
    let scanner = Scanner { conditions: vec![("INITIAL".to_owned(), false)], ..Scanner::default() };
    let mut reader = Reader {
        text,
        at: 0,
        scanner,
        comments: Vec::new(),
        has_rules: false,
        translator: Translator::new(text, latin, limits),
        warnings: Vec::new(),
    };
    reader.definitions().map_err(|error| vec![*error])?;
    let (mut errors, mut scopes): (Vec<Diagnostic>, Vec<Vec<usize>>) = (Vec::new(), Vec::new());
    while reader.at < text.len() && !reader.line().starts_with("%%") && errors.len() < 20 {
        errors.extend(reader.rule_line(&mut scopes).err().map(|error| *error));
        reader.next_line();
    }
    warnings.append(&mut reader.warnings);
    reader.scanner.code.push(&text[reader.at..]);
    // `|` stands for the action of the next rule.
    let mut next = Span::default();
    for rule in reader.scanner.rules.iter_mut().rev() {
        next = if text[rule.action.start..].starts_with('|') { next } else { rule.action };
        rule.action = next;
    }
    if errors.is_empty() {
        Ok(Scanner { used_definitions: reader.translator.used, ..reader.scanner })
    } else {
        Err(errors)
    }
}

impl<'a> Reader<'a> {
    /// The rest of the current line.
    fn line(&self) -> &'a str {
        self.text[self.at..].split('\n').next().unwrap_or_default()
    }

    fn next_line(&mut self) {
        self.at = (self.at + self.line().len() + 1).min(self.text.len());
    }

    fn blanks(&mut self) {
        self.at += self.text[self.at..].bytes().take_while(|byte| b" \t".contains(byte)).count();
    }

    /// Skips a block of C code or a comment that starts here, up to its last line.
    fn block(&mut self) -> Fallible<bool> {
        let (start, blocks) = (self.at, [("%{", "%}"), ("%top", "}"), ("/*", "*/")]);
        let Some((open, close)) = blocks.into_iter().find(|(open, _)| self.text[self.at..].starts_with(open)) else {
            return Ok(false);
        };
        let unclosed =
            || Diagnostic::syntax(Span::new(self.at, self.at + open.len()), format!("this has no `{}`", close.trim()));
        let (inside, mut depth) = (&self.text[start + open.len()..], 0);
        let balances = |c: char| {
            depth += isize::from(c == '{') - isize::from(c == '}');
            c == '}' && depth == 0
        };
        let length = if open == "%top" { inside.find(balances) } else { inside.find(close) }.ok_or_else(unclosed)?;
        self.at += open.len() + length + close.len();
        if open == "/*" {
            self.comments.push(&self.text[start..self.at])
        } else {
            self.scanner.code.push(&inside[..length])
        }
        Ok(true)
    }

    fn definitions(&mut self) -> Fallible<()> {
        while !self.line().starts_with("%%") {
            if self.at == self.text.len() {
                return Err(Diagnostic::syntax(
                    Span::new(self.at, self.at),
                    "a flex file has a line `%%` before its rules",
                ));
            }
            let (line, start) = (self.line(), self.at);
            let indented = line.starts_with([' ', '\t']);
            self.blanks();
            if self.block()? {
            } else if indented || line.starts_with('#') || line.is_empty() {
                self.scanner.code.push(line);
                self.scanner.comments.append(&mut self.comments);
            } else if line.starts_with('%') {
                self.scanner.comments.append(&mut self.comments);
                self.directive(line.split("/*").next().unwrap_or(line), Span::new(start, start + line.len()))?;
            } else {
                let length =
                    line.find(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '-').unwrap_or(line.len());
                if length == 0
                    || line[length..].trim().is_empty()
                    || line.starts_with(|c: char| c.is_ascii_digit() || c == '-')
                {
                    return Err(Diagnostic::syntax(
                        Span::new(start, start + line.len()),
                        "expected a name and its definition",
                    ));
                }
                self.at += length;
                self.blanks();
                self.scanner.definition_comments.extend(self.comments.drain(..).map(|text| (&line[..length], text)));
                self.translator.define(&line[..length], self.at);
            }
            self.next_line();
        }
        self.scanner.comments.append(&mut self.comments);
        self.next_line();
        Ok(())
    }

    fn directive(&mut self, line: &str, span: Span) -> Fallible<()> {
        let mut words = line.split_whitespace();
        let kind = words.next().unwrap_or_default().to_ascii_lowercase();
        for word in words {
            match (kind.as_str(), word) {
                ("%s" | "%start" | "%x", _) if self.scanner.conditions.iter().all(|known| known.0 != word) => {
                    // flex makes a C macro of it.
                    if word.starts_with(|c: char| c.is_ascii_digit())
                        || word.contains(|c: char| c != '_' && !c.is_ascii_alphanumeric())
                    {
                        return Err(Diagnostic::syntax(
                            span,
                            format!("`{word}` cannot be the name of a start condition"),
                        ));
                    }
                    self.scanner.conditions.push((word.to_owned(), kind == "%x"));
                }
                ("%option", "caseless" | "case-insensitive") => self.scanner.caseless = true,
                ("%option", "caseful" | "case-sensitive") => self.scanner.caseless = false,
                ("%option", "lex-compat" | "posix-compat") => {
                    self.warnings.push(*warning(
                        span,
                        format!("`{word}` changes how patterns are read; these were read as flex does without it"),
                    ));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// `<A,B>` or `<*>`, if that follows.
    fn conditions(&mut self) -> Fallible<Option<Vec<usize>>> {
        let rest = &self.text[self.at..];
        if !rest.starts_with('<') || rest.starts_with("<<EOF>>") {
            return Ok(None);
        }
        let end =
            rest.find('>').ok_or_else(|| Diagnostic::syntax(Span::new(self.at, self.at + 1), "this has no `>`"))?;
        let (span, known) = (Span::new(self.at, self.at + end + 1), &self.scanner.conditions);
        let mut found: Vec<usize> = Vec::new();
        for name in rest[1..end].split(',').map(str::trim) {
            let unknown =
                || Diagnostic::error("unknown_name", span, format!("the start condition `{name}` is not declared"));
            found.extend(if name == "*" {
                0..=known.len() - 1
            } else {
                known.iter().position(|it| it.0 == name).map(|at| at..=at).ok_or_else(unknown)?
            });
        }
        self.at += end + 1;
        Ok(Some(found))
    }

    /// `scopes` are the conditions of the open `<A>{ ... }` blocks.
    fn rule_line(&mut self, scopes: &mut Vec<Vec<usize>>) -> Fallible<()> {
        let indented = self.line().starts_with([' ', '\t']);
        self.blanks();
        let is_over = |rest: &str| {
            rest.trim().is_empty() || rest.trim_start().starts_with("/*") || rest.trim_start().starts_with("//")
        };
        let (first, is_comment) = (self.at, self.line().starts_with("/*"));
        // Only before the first rule is what is indented code.
        let is_block = self.block()?;
        if is_block || self.line().is_empty() || (indented && !self.has_rules) {
            if !is_block {
                self.scanner.code.push(self.line());
                self.at += self.line().len();
            }
            self.scanner.prologue.extend((!is_comment && self.at > first).then_some(Span::new(first, self.at)));
            return Ok(());
        }
        if indented && self.line().starts_with("//") {
            self.comments.push(self.line());
            return Ok(());
        }
        self.has_rules = true;
        if self.line().strip_prefix('}').is_some_and(is_over) && scopes.pop().is_some() {
            return Ok(());
        }
        let start = self.at;
        let own = self.conditions()?;
        let after = self.text[self.at..].trim_start();
        if let Some(own) = own
            .as_ref()
            .filter(|_| after.split('\n').next().and_then(|line| line.strip_prefix('{')).is_some_and(is_over))
        {
            self.at = self.text.len() - after.len();
            scopes.push(own.clone());
            return Ok(());
        }
        let mut conditions: Vec<usize> = scopes.iter().chain(&own).flatten().copied().collect();
        if conditions.is_empty() {
            let is_end = self.line().starts_with("<<EOF>>");
            conditions.extend(
                (0..self.scanner.conditions.len()).filter(|&index| is_end || !self.scanner.conditions[index].1),
            );
        }
        conditions.sort_unstable();
        conditions.dedup();
        let pattern = if self.line().starts_with("<<EOF>>") {
            self.at += "<<EOF>>".len();
            None
        } else {
            self.translator.caseless = self.scanner.caseless;
            Some(self.translator.rule(&mut self.at)?)
        };
        let span = Span::new(start, self.at);
        self.blanks();
        let first = self.at;
        if !(self.line().starts_with("%{") && self.block()?) {
            self.at += skip_code(&self.text[first..])
                .ok_or_else(|| Diagnostic::syntax(Span::new(first, first), "this action is never closed"))?;
        }
        self.scanner.code.push(&self.text[first..self.at]);
        self.scanner.rules.push(Rule {
            comments: std::mem::take(&mut self.comments),
            span,
            pattern,
            conditions,
            action: Span::new(first, self.at),
            given_back: GivenBack::default(),
        });
        Ok(())
    }
}
