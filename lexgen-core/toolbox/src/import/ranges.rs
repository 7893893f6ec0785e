//! Spells the ranges of a class so that none looks like a slip.
//!
//! An importer writes a class from its set, and so joins neighbours: `[-./]` becomes `[\--/]`. Such a range hides the `.` from a
//! reader, and `check` warns of it.

use crate::regex_text;
use regex_syntax::ast::{self, Ast, ClassSetItem, ClassSetRange, parse::Parser};

/// The most signs that are listed one by one. A range with more starts with a code, which shows that it goes by codes.
const MOST_SIGNS: usize = 8;

/// The same regex, but with no range that starts and ends at visible ASCII and has a sign inside.
pub(super) fn respell(regex: &str) -> String {
    // A named pattern becomes a group of the same length, which regex-syntax can read.
    let tree: Option<Ast> = Parser::new().parse(&regex.replace("(?&", "(?:")).ok();
    let ranges = tree.and_then(|tree| ast::visit(&tree, Ranges(Vec::new())).ok()).unwrap_or_default();
    let (mut out, mut copied) = (String::new(), 0);
    for ClassSetRange { span, start, end } in ranges {
        if let Some(plain) = plain_range(start.c, end.c) {
            out += &regex[copied..span.start.offset];
            out += &plain;
            copied = span.end.offset;
        }
    }
    out + &regex[copied..]
}

/// `None` if the range needs no other spelling. One from `!` or to `~` plainly goes by codes.
fn plain_range(low: char, high: char) -> Option<String> {
    if low <= '!' || high >= '~' || (low..high).skip(1).all(|c| c.is_ascii_alphanumeric()) {
        return None;
    }
    let symbol = |code: u32| regex_text::ascii_symbol(code, r"\[]^-&~");
    if (low..=high).filter(|c| !c.is_ascii_alphanumeric()).count() > MOST_SIGNS {
        return Some(format!(r"\x{:02X}-{}", u32::from(low), symbol(high.into())));
    }
    let all: Vec<char> = (low..=high).collect();
    let runs = all.chunk_by(|a, b| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric());
    let runs: Vec<(u32, u32)> = runs.map(|run| (run[0].into(), run[run.len() - 1].into())).collect();
    Some(regex_text::ranges(&runs, symbol))
}

struct Ranges(Vec<ClassSetRange>);

impl ast::Visitor for Ranges {
    type Output = Vec<ClassSetRange>;
    type Err = ();

    fn finish(self) -> Result<Self::Output, ()> {
        Ok(self.0)
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), ()> {
        if let ClassSetItem::Range(range) = item {
            self.0.push(range.clone());
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use lexgen_automata::pattern::Set;

    #[test]
    fn every_range_keeps_its_set_and_gets_no_warning() {
        assert_eq!(super::respell(r"(?&a)[\--9_]-[#-Z]"), r"(?&a)[\-./0-9_]-[\x23-Z]");
        for low in '!'..='~' {
            let range = |high: char| {
                format!("[{}-{}]", regex_syntax::escape(&low.to_string()), regex_syntax::escape(&high.to_string()))
            };
            let mut rules = String::new();
            for (index, regex) in (low..='~').map(range).enumerate() {
                let plain = super::respell(&regex);
                assert_eq!(Set::of_regex(&plain), Set::of_regex(&regex), "{regex}");
                rules += &format!("R{index} = \"{index}:\" r##\"{plain}\"##;\n");
            }
            let spec = lexgen_generator::Spec::parse("a.lex", &rules).unwrap();
            assert!(spec.findings().is_empty(), "{:?}", spec.findings());
        }
    }
}
