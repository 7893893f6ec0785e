//! Rust items as plain tokens: what each defines or imports. A full parser would be one more thing for every user to compile.

use super::tokens::{Kind, Token};
use std::ops::Range;
use std::rc::Rc;

/// The tokens of an item or a statement, up to its `;` or its `{ ... }`. There is at least one.
#[derive(Clone)]
pub(super) struct Item(Rc<[Token]>);

/// One name that a `use` line brings in.
pub(super) struct Import {
    /// The path of the module that the name comes from.
    pub(super) from: Vec<String>,
    /// The name in that module, or `*`.
    pub(super) original: String,
    /// The name in the importing module, or `*`.
    pub(super) name: String,
}

/// Which modules may see an item.
pub(super) enum Visibility {
    Module,
    Parent,
    Crate,
    Public,
}

impl Import {
    pub(super) fn is_glob(&self) -> bool {
        self.name == "*"
    }
}

pub(super) fn of(tokens: &[Token]) -> Vec<Item> {
    let is_last = |token: &Token| token.is_sign(';') || token.inside_of('{').is_some();
    tokens.split_inclusive(is_last).map(|tokens| Item(tokens.into())).collect()
}

impl Item {
    pub(super) fn span(&self) -> Range<usize> {
        self.0[0].span.start..self.0[self.0.len() - 1].span.end
    }

    /// The offset at which the item gives `name` to a function or to another value, if it does so.
    pub(super) fn definition_of(&self, name: &str) -> Option<usize> {
        let mut names = ["fn", "const", "static", "struct"].into_iter().filter_map(|keyword| self.after(keyword));
        names.find(|own| own.word() == Some(name) && !self.is_a_test()).map(|own| own.span.start)
    }

    pub(super) fn module_name(&self) -> Option<&str> {
        self.after("mod")?.word()
    }

    /// The file that the item's attribute `path` names.
    pub(super) fn path(&self) -> Option<&str> {
        self.attributes().find(|tokens| tokens.first().and_then(Token::word) == Some("path"))?.last()?.literal()
    }

    pub(super) fn visibility(&self) -> Visibility {
        let Some(next) = self.after("pub") else { return Visibility::Module };
        match next.inside_of('(').map(|path| path.iter().filter_map(Token::word).collect::<Vec<_>>()).as_deref() {
            None => Visibility::Public,
            Some(["self"] | ["in", "self"]) => Visibility::Module,
            Some(["super"] | ["in", "super"]) => Visibility::Parent,
            Some(_) => Visibility::Crate,
        }
    }

    /// Whether the item is compiled only for tests.
    pub(super) fn needs_tests(&self) -> bool {
        self.is_a_test() || self.is_switched_off(Some(false))
    }

    /// Whether a `cfg` leaves the item out, given what is known of the flag `test`. No other flag is known.
    pub(super) fn is_switched_off(&self, test: Option<bool>) -> bool {
        self.attributes().any(|tokens| match tokens {
            [name, condition] if name.word() == Some("cfg") => {
                condition.inside().and_then(|condition| holds(condition, test)) == Some(false)
            }
            _ => false,
        })
    }

    /// Whether the functions in the item's body are methods, which a bare name does not reach.
    pub(super) fn holds_methods(&self) -> bool {
        self.after("fn").is_none() && (self.after("impl").is_some() || self.after("trait").is_some())
    }

    /// What stands between the braces that end the item.
    pub(super) fn body(&self) -> Option<&[Token]> {
        self.0.last()?.inside_of('{')
    }

    pub(super) fn tokens(&self) -> &[Token] {
        &self.0
    }

    /// What stands in the item's brackets, of any kind, that lie around `offset`.
    pub(super) fn around(&self, offset: usize) -> Option<&[Token]> {
        self.0.iter().find(|token| token.span.contains(&offset))?.inside()
    }

    pub(super) fn imports(&self) -> Vec<Import> {
        let mut imports: Vec<Import> = Vec::new();
        if let Some(at) = self.0.iter().position(|token| token.word() == Some("use")) {
            use_tree(&self.0[at + 1..], Vec::new(), &mut imports);
        }
        imports
    }

    /// Whether the item has `#[test]`, or an attribute such as `#[tokio::test]`. No rule can call such a function.
    fn is_a_test(&self) -> bool {
        self.attributes().any(|tokens| tokens.last().and_then(Token::word) == Some("test"))
    }

    /// The inside of each outer attribute.
    fn attributes(&self) -> impl Iterator<Item = &[Token]> {
        self.0.windows(2).filter(|pair| pair[0].is_sign('#')).filter_map(|pair| pair[1].inside_of('['))
    }

    /// The token after the first `keyword`.
    fn after(&self, keyword: &str) -> Option<&Token> {
        self.0.iter().skip_while(|token| token.word() != Some(keyword)).nth(1)
    }
}

/// Whether the condition of a `cfg` holds, if that follows from what is known of the flag `test`.
fn holds(condition: &[Token], test: Option<bool>) -> Option<bool> {
    let (name, arguments) = match condition {
        [flag] if flag.word() == Some("test") => return test,
        [flag] => return flag.word()?.parse().ok(),
        [name, arguments] => (name.word()?, arguments.inside()?),
        _ => return None,
    };
    let parts = arguments.split(|token| token.is_sign(',')).filter(|part| !part.is_empty());
    let answers: Vec<Option<bool>> = parts.map(|part| holds(part, test)).collect();
    let deciding = match (name, &answers[..]) {
        ("not", [only]) => return only.map(|holds| !holds),
        ("any", _) => true,
        ("all", _) => false,
        _ => return None,
    };
    if answers.contains(&Some(deciding)) { Some(deciding) } else { (!answers.contains(&None)).then_some(!deciding) }
}

/// Adds what a tree such as `a::{b as c, d::*}` brings in, below the module `path`.
fn use_tree(tokens: &[Token], mut path: Vec<String>, imports: &mut Vec<Import>) {
    let mut alias: Option<String> = None;
    for (at, token) in tokens.iter().enumerate() {
        match &token.kind {
            Kind::Group(_, inner) => {
                for branch in inner.split(|token| token.is_sign(',')).filter(|branch| !branch.is_empty()) {
                    use_tree(branch, path.clone(), imports);
                }
                return;
            }
            Kind::Word(word) if word == "as" => {
                alias = tokens.get(at + 1).and_then(Token::word).map(str::to_owned);
                break;
            }
            Kind::Word(word) => path.push(word.clone()),
            Kind::Sign('*') => path.push("*".to_owned()),
            _ => {}
        }
    }
    if let Some(original) = path.pop() {
        // In `a::{self}`, the name is that of the module.
        let name = alias.or_else(|| path.last().filter(|_| original == "self").cloned());
        imports.push(Import { from: path, name: name.unwrap_or_else(|| original.clone()), original });
    }
}
